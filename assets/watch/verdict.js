// How a run ends. A hash only suggests that a state has returned; the two states are then compared bit by bit.
(() => {
  const { counted } = llna.watch;

  /** The first return of a state, for each stretch of the run between two edits. */
  llna.watch.Cycles = class {
    found = [];
    nextStep = 0;
    stepsByHash = new Map(); // null once this stretch's cycle is known

    constructor(run) {
      this.run = run;
    }

    async catchUp() {
      const { run } = this;
      for (; this.nextStep <= run.lastKnown; this.nextStep++) {
        if (run.flips.has(this.nextStep)) this.stepsByHash = new Map();
        if (!this.stepsByHash) continue;
        if (run.scene.sureEndings) {
          this.noteUniform(this.nextStep);
          continue;
        }
        const alike = this.stepsByHash.get(run.hashes[this.nextStep]) ?? [];
        for (const earlier of alike) await this.compare(earlier, this.nextStep);
        this.stepsByHash?.set(run.hashes[this.nextStep], [...alike, this.nextStep]);
      }
    }

    async compare(from, step) {
      const [one, other] = [await this.run.fetchState(from), await this.run.fetchState(step)];
      if (one.some((byte, place) => byte !== other[place])) return;
      const period = step - from;
      const until = Math.min(...[...this.run.flips.keys()].filter((edit) => edit > step));
      // A long cycle is announced once it has been seen to close.
      this.found.push({ from, period, until, announced: period > 2 ? step : from, kind: this.kindOf(from, period) });
      this.stepsByHash = null;
    }

    /** Under chance a returning state proves nothing, but some uniform ones cannot be left. */
    noteUniform(from) {
      const { live, flips, scene } = this.run;
      const kinds = { 0: ["dies", "synchronises"], [scene.nodes]: ["freezes", "synchronises"] }[live[from]];
      const kind = kinds?.find((each) => scene.sureEndings[each]);
      if (!kind) return;
      const until = Math.min(...[...flips.keys()].filter((edit) => edit > from));
      this.found.push({ from, period: kind === "synchronises" ? 2 : 1, until, announced: from, kind });
      this.stepsByHash = null;
    }

    kindOf(from, period) {
      const [now, next] = this.run.live.slice(from, from + 2);
      if (period === 1) return now ? "freezes" : "dies";
      return period === 2 && Math.abs(now - next) === this.run.scene.nodes ? "synchronises" : "cycles";
    }

    at(step) {
      return this.found.find((cycle) => cycle.announced <= step && step < cycle.until);
    }
  };

  function ofRun(run, step) {
    const cycle = run.cycles.at(step);
    if (!cycle && run.scene.sureEndings) return ["Chance is at play", "A state that returns proves no cycle."];
    if (!cycle) {
      const since = [...run.flips.keys()].some((edit) => edit > 0 && edit <= step) ? "since the last flip" : "so far";
      return ["No verdict yet", `No state has returned ${since}.`];
    }
    const from = `step ${cycle.from.toLocaleString("en")}`;
    return {
      dies: [cycle.from ? `Dies at ${from}` : "Nothing is alive", "The Flip tool brings nodes to life."],
      freezes: [`Freezes at ${from}`, `Nothing changes any more, with ${counted(run.live[step], "node")} alive.`],
      synchronises: [`Synchronises at ${from}`, "All dead and all alive in turn, for good."],
      cycles: [`Cycles with period ${cycle.period.toLocaleString("en")}`, `It repeats itself from ${from} on.`],
    }[cycle.kind];
  }

  function ofTwin({ scene: { since }, defects }, step) {
    if (step < since) return `The twin parts from the run at step ${since.toLocaleString("en")}.`;
    if (defects[step]) return `The twin differs in ${counted(defects[step], "node")}.`;
    return `The defect healed at step ${defects.indexOf(0, since).toLocaleString("en")}.`;
  }

  /** Return a headline and a detail. */
  llna.watch.verdict = (run, step, view) => {
    const [headline, detail] = ofRun(run, step);
    return [headline, view === "defect" ? ofTwin(run, step) : detail];
  };
})();
