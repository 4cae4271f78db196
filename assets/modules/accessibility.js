// Dash's controls lack names, or nest roles that may not be nested. This mends them as they appear.

/** @param {Element} control */
function nameOf(control) {
  const field = control.closest(".field, .tour-slider");
  const label = field?.querySelector(":scope > label, :scope > .label") ?? field?.firstChild;
  return label?.textContent || "Options";
}

/** @type {Record<string, (element: Element) => void>} By a selector that matches only what is not yet mended. */
const MENDS = {
  "[role=slider]:not([aria-label]), .tour-slider input:not([aria-label])": (each) => (each.ariaLabel = nameOf(each)),
  ".dash-dropdown-focus-target[aria-hidden]"(input) {
    input.removeAttribute("aria-hidden");
    input.ariaLabel = nameOf(input);
  },
  // These hold real radio buttons and checkboxes, in a field that is a named group already.
  ".field:is(.tabs, .checks) :is([role=listbox], [role=option], [aria-selected])"(each) {
    each.removeAttribute("role");
    each.removeAttribute("aria-selected");
  },
};

/** @type {Record<string, string | undefined>} */
const PAST_A_HEADING = { ArrowDown: "ArrowDown", ArrowUp: "ArrowUp", Home: "ArrowDown" };

/** @param {KeyboardEvent} event Dash's keys stop at a list's heading, which cannot take the focus. */
function passHeadings({ target, key, isTrusted }) {
  const onwards = PAST_A_HEADING[key];
  if (!onwards || !isTrusted || !(target instanceof Element)) return;
  const options = [...(target.closest(".dash-dropdown-content")?.querySelectorAll("input") ?? [])];
  const place = options.findIndex((option) => option === target);
  const next = key === "Home" ? options.find((option) => option.disabled) : options[place + (key === "ArrowUp" ? -1 : 1)];
  if (next?.disabled) setTimeout(() => target.dispatchEvent(new KeyboardEvent("keydown", { key: onwards, bubbles: true })));
}

export function mendControls() {
  document.addEventListener("keydown", passHeadings, true);
  let isDue = false;
  function mend() {
    isDue = false;
    for (const [selector, mendOne] of Object.entries(MENDS)) document.querySelectorAll(selector).forEach(mendOne);
  }
  new MutationObserver(() => {
    if (!isDue) requestAnimationFrame(mend);
    isDue = true;
  }).observe(document.body, { childList: true, subtree: true, attributeFilter: ["aria-selected"] });
}
