// The settings, which live in the URL's query string, and the browser's history of them.
(() => {
  const RULE_CODES = ["r", "beta", "sigma"];
  const ONE_GESTURE_MS = 700; // changes to one setting this close together make one history entry
  const WRITE_DELAY_MS = 200; // Safari allows only 100 history changes in 30 seconds

  let values = {};
  let last = { keys: null, time: 0 };
  let delayedWrite;

  const spell = (settings) => {
    const text = new URLSearchParams(settings).toString().replaceAll("%2C", ",");
    return text ? `?${text}` : "";
  };

  function updateLinks() {
    for (const link of document.querySelectorAll("#top nav a")) {
      llna.setProps(link.id, { href: link.pathname + spell(values) });
      link.toggleAttribute("aria-current", false);
      if (link.pathname === location.pathname) link.setAttribute("aria-current", "page");
    }
  }

  function write(method) {
    clearTimeout(delayedWrite);
    if (spell(values) !== location.search) history[method](null, "", location.pathname + spell(values));
    updateLinks();
  }

  function merged(patch) {
    const next = { ...values };
    if (RULE_CODES.some((key) => key in patch)) delete next.rule;
    for (const [key, value] of Object.entries(patch)) next[key] = String(value);
    return next;
  }

  llna.query = {
    spell,
    get values() {
      return values;
    },

    /** Take the settings from the address bar. */
    read() {
      clearTimeout(delayedWrite);
      values = Object.fromEntries(new URLSearchParams(location.search));
      last = { keys: null, time: 0 };
      updateLinks();
    },

    /** Change settings, as one step of the history. */
    change(patch, { gesture = false } = {}) {
      values = merged(patch);
      const now = { keys: gesture ? Object.keys(patch).join() : null, time: performance.now() };
      if (gesture && now.keys === last.keys && now.time - last.time < ONE_GESTURE_MS) {
        clearTimeout(delayedWrite);
        delayedWrite = setTimeout(() => write("replaceState"), WRITE_DELAY_MS);
      } else {
        write("pushState");
      }
      last = now;
    },

    /** Spell the rule by its codes, once the server has read a notation. */
    settleRule({ r, beta, sigma }) {
      values = merged({ r, beta, sigma });
      write("replaceState");
    },

    /** Go to another page with changed settings. */
    open(path, patch) {
      llna.setProps("navigator", { href: location.origin + llna.address(path) + spell(merged(patch)) });
    },
  };

  // Pages without controls never read the query, but their links must still carry it.
  document.addEventListener("DOMContentLoaded", () => {
    let seen;
    new MutationObserver(() => {
      if (seen === location.pathname || !document.querySelector("#top nav a")) return;
      seen = location.pathname;
      llna.query.read();
    }).observe(document.body, { childList: true, subtree: true });
  });
})();
