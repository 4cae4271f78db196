// Back returns to the step of the tour that was left. The browser would scroll before Dash has drawn the page.
(() => {
  document.addEventListener("click", (event) => {
    const step = event.target.closest?.(":is(.step, #challenges) a")?.closest("section");
    if (step) history.replaceState(null, "", `#${step.id}`);
  }, true);

  /** Dash calls this when the tour appears. */
  llna.tourAppeared = () => {
    setTimeout(() => document.getElementById(location.hash.slice(1))?.scrollIntoView());
    return window.dash_clientside.no_update;
  };
})();
