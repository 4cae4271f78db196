// The settings, which live in the URL's query string, and the browser's history of them.
(() => {
  const RULE_CODES = ["r", "beta", "sigma", "ties"];
  const ONE_GESTURE_MS = 700; // changes to one setting this close together make one history entry
  const WRITE_DELAY_MS = 200; // Safari allows only 100 history changes in 30 seconds

  let values = {};
  let last = { keys: null, time: 0 };
  let delayedWrite;

  const NOTHING_OWN = { keys: [], inFragment: [], tiedTo: [], consequences: () => ({}) };
  const ownByPath = {};
  const leftWith = {}; // the last settings of each page
  const own = () => ownByPath[location.pathname.split("/").at(-1)] ?? NOTHING_OWN;
  const only = (settings, isWanted) => Object.fromEntries(Object.entries(settings).filter(([key]) => isWanted(key)));
  const shared = (settings) => only(settings, (key) => !own().keys.includes(key));

  function encode(mark, settings) {
    const text = new URLSearchParams(settings).toString().replaceAll("%2C", ",");
    return text && mark + text;
  }

  const spell = (settings) => encode("?", only(settings, (key) => !own().inFragment.includes(key)));
  const fragmentOf = (settings) => encode("#", only(settings, (key) => own().inFragment.includes(key)));

  /** Return the shared settings, with those that a page was left with for as long as they fit the network.
   * What both pages keep to themselves goes from the one to the other. */
  function endingFor(path, extra = {}) {
    const { keys, inFragment, tiedTo } = ownByPath[path.split("/").at(-1)] ?? NOTHING_OWN;
    const fits = tiedTo.every((key) => leftWith[path]?.[key] === values[key]);
    const left = only((fits && leftWith[path]) || {}, (key) => !own().keys.includes(key));
    const kept = only({ ...left, ...values }, (key) => keys.includes(key) && key !== "play");
    const query = { ...shared(values), ...only(kept, (key) => !inFragment.includes(key)), ...extra };
    return encode("?", query) + encode("#", only(kept, (key) => inFragment.includes(key)));
  }

  function updateLinks() {
    leftWith[location.pathname] = { ...values };
    for (const link of document.querySelectorAll("#top nav a, a[data-settings]")) {
      const { settings, anchor } = link.dataset;
      link.setAttribute("href", link.pathname + endingFor(link.pathname, JSON.parse(settings ?? "{}")) + (anchor ? `#${anchor}` : ""));
      link.toggleAttribute("aria-current", false);
      if (link.pathname === location.pathname && !settings && !anchor) link.setAttribute("aria-current", "page");
    }
  }

  function write(method) {
    clearTimeout(delayedWrite);
    delayedWrite = null;
    const ending = spell(values) + fragmentOf(values);
    const current = location.search + (own().inFragment.length ? location.hash : "");
    if (ending !== current) history[method](null, "", location.pathname + ending);
    updateLinks();
  }

  function writeSoon() {
    clearTimeout(delayedWrite);
    delayedWrite = setTimeout(() => write("replaceState"), WRITE_DELAY_MS);
  }

  /** Whatever leaves the page, or reads its address, must not see the middle of a drag. */
  function writeNow() {
    if (delayedWrite) write("replaceState");
  }

  function merged(patch) {
    const next = { ...values };
    const hasCodes = RULE_CODES.some((key) => key in patch);
    if (hasCodes || "threshold" in patch) delete next.rule;
    if (hasCodes) delete next.threshold;
    for (const [key, value] of Object.entries(patch)) next[key] = String(value);
    return only(next, (key) => patch[key] !== null);
  }

  llna.query = {
    spell,
    fragmentOf,
    get values() {
      return values;
    },

    /** Take the settings from the address bar. */
    read() {
      clearTimeout(delayedWrite);
      delayedWrite = null;
      const decode = (text) => Object.fromEntries(new URLSearchParams(text.slice(1)));
      values = { ...decode(location.search), ...only(decode(location.hash), (key) => own().inFragment.includes(key)) };
      last = { keys: null, time: 0 };
      updateLinks();
    },

    /** Name the `keys` that links from a page to others leave out, and those of them that are too long for a query
     * string. They return with the page, unless a key of `tiedTo` has changed.
     * `consequences(patch, gesture)` returns what else a change entails on that page. */
    keepToPage(path, { keys, inFragment, tiedTo, consequences }) {
      ownByPath[path] = { keys, inFragment, tiedTo, consequences };
    },

    /** Record what the server need not hear of, without a step of the history. */
    note(patch) {
      for (const [key, value] of Object.entries(patch)) {
        if (value === null) delete values[key];
        else values[key] = String(value);
      }
      write("replaceState");
    },

    /** Change settings, as one step of the history. Null removes a setting. */
    change(patch, { gesture = false, continues = false } = {}) {
      values = merged({ ...patch, ...own().consequences(patch, gesture) });
      const now = { keys: gesture ? Object.keys(patch).join() : null, time: performance.now() };
      if (continues || (gesture && now.keys === last.keys && now.time - last.time < ONE_GESTURE_MS)) {
        writeSoon();
      } else {
        write("pushState");
      }
      last = now;
    },

    /** Spell the rule as its controls do, once the server has read a notation. Null removes a setting. */
    settleRule(settled) {
      values = only({ ...values, ...settled }, (key) => settled[key] !== null);
      if (last.keys && performance.now() - last.time < ONE_GESTURE_MS) writeSoon();
      else write("replaceState");
    },

    /** Go to another page with changed settings. */
    open(path, patch) {
      llna.setProps("navigator", { href: location.origin + llna.address(path) + spell(shared(merged(patch))) });
    },
  };

  window.addEventListener("click", writeNow, { capture: true });

  // The header's links are plain ones: every change rewrites them, and Dash's own would each be drawn again.
  llna.onClick("#top nav a, a[data-settings]", (link, event) => {
    if (event.metaKey || event.ctrlKey || event.shiftKey || event.altKey) return;
    if (link.dataset.anchor && link.pathname === location.pathname) return;
    event.preventDefault();
    llna.setProps("navigator", { href: link.href });
    window.scrollTo(0, 0);
  });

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
