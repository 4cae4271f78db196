// A menu closes on Escape, on a choice, and when the pointer or the keyboard goes elsewhere.

const openMenus = () => [.../** @type {NodeListOf<HTMLDetailsElement>} */ (document.querySelectorAll("details.menu[open]"))];

/** @param {HTMLDetailsElement} menu The focus must not be lost in what is folded away. */
function close(menu) {
  if (menu.contains(document.activeElement)) menu.querySelector("summary")?.focus();
  menu.open = false;
}

export function closeMenus() {
  document.addEventListener("keydown", ({ key }) => key === "Escape" && openMenus().forEach(close));
  document.addEventListener("keyup", ({ key }) => {
    if (key === "Tab") openMenus().filter((menu) => !menu.contains(document.activeElement)).forEach(close);
  });
  document.addEventListener("click", ({ target }) => {
    if (!(target instanceof Element)) return;
    for (const menu of openMenus()) if (!menu.contains(target) || target.closest("a, button")) close(menu);
  });
}
