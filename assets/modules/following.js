// Acting on elements whose `data-…` attribute the server sets: when they appear, and whenever it changes.

/** @type {Map<string, (element: HTMLElement, value: string) => void>} */
const followers = new Map();
/** @type {WeakMap<Element, Record<string, string>>} */
const lastSeen = new WeakMap();

function look() {
  for (const [attribute, follow] of followers) {
    for (const element of /** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll(`[${attribute}]`))) {
      const [value, seen] = [element.getAttribute(attribute) ?? "", lastSeen.get(element)];
      if (seen?.[attribute] === value) continue;
      lastSeen.set(element, { ...seen, [attribute]: value });
      follow(element, value);
    }
  }
}

let isDue = false;
const observer = new MutationObserver(() => {
  if (isDue) return;
  isDue = true;
  setTimeout(() => {
    isDue = false;
    look();
  });
});

/**
 * @param {string} attribute
 * @param {(element: HTMLElement, value: string) => void} follow
 */
export function followAttribute(attribute, follow) {
  followers.set(attribute, follow);
  observer.observe(document.body, { childList: true, subtree: true, attributeFilter: [...followers.keys()] });
}
