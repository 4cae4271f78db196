// A page's conversation with the server: one question at a time, so that figures keep repainting during a drag.
// Dash drops a reply that a newer request has overtaken.
(() => {
  const PATIENCE_MS = 20000;
  const BUSY_PAUSE_MS = 3000;
  const NO_ANSWER = "The server does not answer. Check that it is running, then change a setting or reload.";

  let name = null;
  let path = null;
  let count = 0;
  let asked = null; // the question under way
  let waiting = null; // the extras of the next one
  let timer;
  let latest = { errors: {} };
  let shown = null; // the settings, script and file name of the result on screen
  let held = {}; // the keys of the bulky updates on screen, which the server need not send again

  const isOpen = () => path === location.pathname && document.querySelector(".page")?.dataset.page === name;

  function ask(extras = {}) {
    if (!isOpen()) return;
    if (asked) {
      waiting = { ...extras, ...Object.fromEntries(Object.entries(waiting ?? {}).filter(([, value]) => value)) };
      return;
    }
    const large = document.documentElement.classList.contains("presenting");
    const [first, hurry] = [!latest.selection && !shown, !llna.job.isRunning];
    asked = { query: llna.query.values, number: ++count, first, large, held, hurry, ...extras };
    waiting = null;
    markBusy();
    clearTimeout(timer);
    timer = setTimeout(() => llna.answered({ number: count, errors: { "": NO_ANSWER } }), PATIENCE_MS);
    llna.setProps(`${name}-question`, { data: asked });
  }

  function markBusy() {
    document.querySelector(".page")?.setAttribute("aria-busy", Boolean(asked || llna.job.isRunning));
  }

  function showState() {
    const messages = Object.values(latest.errors);
    const advice = latest.errors[""] ?? messages[0]?.concat(shown ? " Meanwhile, the heading says what is shown." : "") ?? "";
    llna.changeProps("page-error", { children: advice });
    const isStale = shown && !latest.current;
    const kinds = ["cards", isStale && "stale", isStale && llna.controls.isOtherTab(shown.query) && "other-tab"];
    llna.changeProps("results", { className: kinds.filter(Boolean).join(" ") });
    llna.job.showIdle({ ...latest, hasResult: Boolean(shown), hasErrors: messages.length > 0 });
  }

  llna.page = {
    ask,
    markBusy,
    isOpen,
    get name() {
      return name;
    },
    get shown() {
      return shown;
    },

    mount(pageName) {
      llna.job.leave();
      llna.job.elsewhere.show();
      clearTimeout(timer);
      [name, asked, waiting, shown, latest] = [pageName, null, null, null, { errors: {} }];
      path = location.pathname;
      held = {};
      llna.query.read();
      llna.controls.show();
      ask({ run: "unasked" });
    },

    /** Change settings. `run` is "asked" for a click on Run, or "unasked" to run only if that is quick. */
    change(patch, { gesture = false, continues = false, run = false } = {}) {
      llna.query.change(patch, { gesture, continues });
      llna.controls.show(latest.errors);
      ask({ run });
    },
  };

  /** Dash calls this with the server's answer. */
  llna.answered = (answer) => {
    held = { ...held, ...answer?.held }; // even a late answer's updates reach the screen
    if (!isOpen() || answer?.number !== count) return;
    clearTimeout(timer);
    const isUpToDate = !asked || asked.query === llna.query.values;
    const { run, finished } = asked ?? {};
    asked = null;
    latest = { selection: latest.selection, ...answer };
    shown = answer.shown ?? shown;
    if (answer.current) llna.page.onShown(shown);
    if (isUpToDate) {
      if (answer.rule?.settled) llna.query.settleRule(answer.rule.settled);
      llna.controls.show(answer.errors, answer.rule, answer.remarks);
    }
    if (answer.selection) llna.changeProps("selection", { children: answer.selection });
    if (answer.ticket) llna.job.start(answer);
    else if (answer.current) llna.job.elsewhere.forget(answer.job);
    else if (run !== "asked" && !llna.job.key && llna.job.elsewhere.isTracked(answer.job)) waiting ??= { run: "asked" };
    if (answer.busy) timer = setTimeout(() => ask({ run, finished }), BUSY_PAUSE_MS);
    showState();
    if (waiting) ask(waiting);
    markBusy();
  };

  window.addEventListener("popstate", (event) => {
    llna.query.read();
    if (!isOpen()) return;
    event.stopImmediatePropagation(); // or Dash's router would build the same page anew
    llna.controls.show();
    ask({ run: "unasked" });
  });
})();
