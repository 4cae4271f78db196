// The run bar: starting, following and cancelling the page's background job.
(() => {
  const SILENCE_MS = 5000; // every poll brings news, so silence means that the polling broke
  const ATTEMPTS = 4;

  let job = null;
  let watchdog;
  let lastPoll;
  let isSubmitting = false; // until the first poll, Dash may lack the handle that withdraws a submission

  const hasRunBar = () => llna.page.isOpen() && document.getElementById("run");

  function showBar(text, { done = null, kind = "" } = {}) {
    if (!hasRunBar()) return;
    llna.changeProps("status", { children: text, className: kind });
    llna.changeProps("cancel", { disabled: !job });
    llna.changeProps("progress", { hidden: done === null, value: String(done ?? 0) });
  }

  function showLeaders(leaders) {
    const board = document.getElementById("leaderboard");
    if (!board || board.dataset.round === String(leaders?.finished_rounds)) return;
    board.dataset.round = leaders?.finished_rounds;
    if (!leaders) return board.replaceChildren();
    const title = `Leaders after round ${leaders.finished_rounds} of ${leaders.rounds}`;
    const entry = (rule, index) => llna.element("li", {}, `${rule}: ${(100 * leaders.rates[index]).toFixed(1)}%`);
    const note = `${leaders.raced.toLocaleString("en")} rules ran in this round. These rates flatter the leaders, ` +
      "because the same runs chose them.";
    board.replaceChildren(
      llna.element("h3", {}, title),
      llna.element("ol", {}, ...leaders.rules.map(entry)),
      llna.element("p", { className: "note" }, note),
    );
  }

  function watch() {
    clearTimeout(watchdog);
    watchdog = setTimeout(() => {
      isSubmitting = false;
      if (job) showBar("Waiting for the server…", { done: 0 });
      retry("The server does not answer. Check that it is running, then run again.");
    }, SILENCE_MS);
  }

  function submit() {
    job.attempts += 1;
    isSubmitting = true;
    llna.setProps("job-ticket", { data: { ...job.ticket, sent: Date.now() } }); // Dash ignores a repeated value
    watch();
  }

  function retry(reason) {
    if (!job) return;
    if (job.attempts < ATTEMPTS && llna.page.isOpen()) return submit();
    stop();
    showBar(reason, { kind: "failed" });
  }

  function withdraw() {
    llna.setProps("job-cancel", { data: Date.now() });
  }

  function stop() {
    job = null;
    showLeaders(null);
    llna.page.markBusy();
  }

  llna.job = {
    get isRunning() {
      return job !== null;
    },

    start(ticket, query) {
      if (JSON.stringify(ticket) === JSON.stringify(job?.ticket)) return;
      job = { ticket, query, attempts: 0 };
      if (!isSubmitting) submit();
      showBar("Starting…", { done: 0 });
    },

    cancel() {
      if (!job) return;
      stop();
      withdraw();
    },

    /** Say how the result on screen stands, unless a job has the word. */
    showIdle({ current, hasResult, hasErrors, estimate }) {
      if (job) return;
      if (current) showBar("Up to date");
      else if (hasErrors) showBar(hasResult ? "Stale: this result is for other settings." : "", { kind: "stale" });
      else if (hasResult) showBar(`Stale: the settings changed. Run takes about ${estimate}.`, { kind: "stale" });
      else showBar(`Run takes about ${estimate}.`, { kind: "stale" });
    },
  };

  function end(status) {
    if (status.state === "gone") return retry("The server lost this job. Run it again.");
    const { query } = job;
    stop();
    if (status.state === "done") llna.page.ask({ finished: query });
    else showBar(status.message, { kind: "failed" });
  }

  /** Dash calls these after each poll and when the background callback returns, so the last poll comes twice. */
  llna.jobProgressed = llna.jobEnded = (status) => {
    if (!status || status.poll === lastPoll) return;
    lastPoll = status.poll;
    isSubmitting = false;
    const hasEnded = !["queued", "running"].includes(status.state);
    if (!job) return hasEnded ? undefined : withdraw(); // cancelled before Dash had the handle
    if (!llna.page.isOpen()) return llna.job.cancel();
    if (!job.attempts) return submit(); // this is news of the job that it replaces
    if (hasEnded) return end(status);
    watch();
    if (status.state === "queued") {
      showBar(status.ahead ? `Queued, behind ${status.ahead} more` : "Queued", { done: 0 });
    } else {
      showBar(`Running: ${Math.floor(100 * (status.done ?? 0))}%`, { done: status.done ?? 0 });
      showLeaders(status.leaders);
    }
  };

  llna.onClick("#run", () => llna.page.ask({ run: "asked" }));
  llna.onClick("#cancel", () => {
    llna.job.cancel();
    showBar("Cancelled.", { kind: "stale" });
  });
})();
