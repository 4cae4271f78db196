// The run bar: starting, following and cancelling the page's background job.
(() => {
  const SILENCE_MS = 5000; // every poll brings news, so silence means that the polling broke
  const ATTEMPTS = 4;

  let job = null;
  let cancelled = null; // the key of a job that was cancelled before Dash had its handle
  let extra = "the rest"; // what the page calls the late part of its job
  let watchdog;
  let lastPoll;
  let submitted; // the key of the last submission
  let isSubmitting = false; // until the first poll, Dash may lack the handle that withdraws a submission

  const hasRunBar = () => llna.page.isOpen() && document.getElementById("run");

  function showBar(text, { done = null, kind = "", canRun = true } = {}) {
    if (!hasRunBar()) return;
    llna.changeProps("status", { children: text, className: kind });
    llna.changeProps("run", { className: kind && canRun ? "primary" : "" });
    llna.changeProps("cancel", { disabled: !job });
    llna.changeProps("progress", { hidden: done === null, value: String(done ?? 0) });
  }

  function showLeaders(leaders) {
    const board = document.getElementById("leaderboard");
    if (!board || board.dataset.round === String(leaders?.finished_rounds)) return;
    board.dataset.round = leaders?.finished_rounds;
    llna.job.onLeaders(leaders ?? null);
    if (!leaders) return board.replaceChildren();
    const title = `Leaders after ${leaders.figures ? "generation" : "round"} ${leaders.finished_rounds} of ${leaders.rounds}`;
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
      if (job) showBar("Waiting for the server…", { done: job.done });
      retry("The server does not answer. Check that it is running, then run again.");
    }, SILENCE_MS);
  }

  function submit() {
    job.attempts += 1;
    submitted = job.key;
    isSubmitting = true;
    llna.setProps("job-ticket", { data: { ...job.ticket, sent: Date.now() } }); // Dash ignores a repeated value
    watch();
  }

  function retry(reason) {
    if (!job || !llna.page.isOpen()) return llna.job.leave();
    if (job.attempts < ATTEMPTS) return submit();
    llna.job.elsewhere.forget(job.key);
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

    get key() {
      return job?.key;
    },

    /** Return a waiting time, no more exactly than it is known. */
    roughly(seconds) {
      if (seconds >= 90) return `${Math.round(seconds / 60)} min`;
      return `${seconds > 15 ? 5 * Math.round(seconds / 5) : Math.max(Math.round(seconds), 1)} s`;
    },

    start({ ticket, query, live, current, lacking, job: key }) {
      if (key === job?.key) job.live &&= live;
      if (key === job?.key || (live && job && !job.live && !job.late)) return; // a job that was asked for outlasts a change
      if (job) llna.job.elsewhere.cancel(job.key);
      showLeaders(null);
      const title = document.querySelector(".page h1").textContent;
      const link = location.pathname + llna.query.spell(query);
      job = { ticket, query, key, live, late: Boolean(current && lacking), title, link, attempts: 0, done: 0, status: { state: "queued" } };
      cancelled = null;
      if (!isSubmitting) submit();
      showBar("Starting…", { done: 0 });
    },

    cancel() {
      if (!job) return;
      llna.job.elsewhere.forget((cancelled = job.key));
      stop();
      withdraw();
    },

    /** Leave the job to the header, as its page closes. */
    leave() {
      if (job?.late) llna.job.elsewhere.cancel(job.key); // an extra is of use only on its page
      else if (job?.attempts) llna.job.elsewhere.track(job.key, { title: job.title, link: job.link, status: job.status });
      job = null;
    },

    /** Say how the result on screen stands, unless a job has the word. */
    showIdle({ current, lacking, hasResult, hasErrors, estimate }) {
      if (job?.late && !current) llna.job.cancel(); // the extra belongs to a result that is no longer wanted
      extra = lacking ?? extra;
      if (job) return;
      if (current) showBar(lacking ? `Up to date, but for ${lacking}` : "Up to date");
      else if (hasErrors) showBar(hasResult ? "Stale: this result is for other settings." : "", { kind: "stale", canRun: false });
      else if (hasResult) showBar(`Stale: the settings changed. Run takes about ${estimate}.`, { kind: "stale" });
      else showBar(`Run takes about ${estimate}.`, { kind: "stale" });
    },
  };

  function end(status) {
    if (status.state === "gone") return retry("The server lost this job. Run it again.");
    const { query, key } = job;
    llna.job.elsewhere.forget(key);
    stop();
    if (status.state === "done") llna.page.ask({ finished: query });
    else showBar(status.message, { kind: "failed" });
  }

  /** Dash calls these after each poll and when the background callback returns, so the last poll comes twice. */
  llna.jobProgressed = llna.jobEnded = (status) => {
    if (!status || status.poll === lastPoll) return;
    lastPoll = status.poll;
    const hasEnded = !["queued", "running"].includes(status.state);
    if (job && !llna.page.isOpen()) llna.job.leave();
    if (hasEnded && status.job !== job?.key) llna.job.elsewhere.report(status.job, status);
    if (status.job && status.job !== submitted) return; // Dash may deliver one more poll of the submission before
    isSubmitting = false;
    if (!job) return hasEnded || status.job !== cancelled ? undefined : withdraw();
    if (!job.attempts) {
      if (!hasEnded && !llna.job.elsewhere.isTracked(status.job)) llna.job.elsewhere.cancel(status.job);
      return submit(); // this was news of the job that it replaces
    }
    if (hasEnded) return end(status);
    Object.assign(job, { attempts: 1, done: status.done ?? 0, status: { ...status, leaders: undefined } });
    llna.job.elsewhere.track(job.key, { title: job.title, link: job.link, status: job.status });
    watch();
    if (status.late && !job.late) {
      job.late = true;
      showLeaders(null);
      llna.page.ask({ finished: job.query });
    }
    if (job.late) {
      const progress = status.state === "queued" ? "waiting" : `${Math.floor(100 * (status.done ?? 0))}%`;
      showBar(`Ready, but for ${extra}: ${progress}`, { done: status.done ?? 0 });
    } else if (status.state === "queued") {
      const behind = status.ahead ? `, behind ${status.ahead} more` : "";
      showBar(`Queued${behind}${status.wait < 1 ? "" : `: about ${llna.job.roughly(status.wait)}`}`, { done: 0 });
    } else {
      showBar(`Running: ${Math.floor(100 * (status.done ?? 0))}%`, { done: status.done ?? 0 });
      showLeaders(status.leaders);
    }
  };

  window.addEventListener("pagehide", () => llna.job.leave());

  llna.onClick("#run", () => llna.page.ask({ run: "asked" }));
  llna.onClick("#cancel", () => {
    llna.job.cancel();
    showBar("Cancelled.", { kind: "stale" });
  });
})();
