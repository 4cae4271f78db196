// Flipping nodes. A flip shows at once; the server then computes the run from there on.
(() => {
  const { watch } = llna;
  const LONG_LINK = 2000;

  let stroke = null; // the nodes of the drag under way
  let unanswered = null; // the flips that the URL has and the run on screen has not

  const eitherButNotBoth = (one, other) => [...one, ...other].filter((node) => one.has(node) !== other.has(node));
  const flippedNow = (flips) => new Set(flips.get(watch.player.step));
  const spell = (flips) => [...flips].map(([step, nodes]) => `${step}_${nodes.join(".")}`).join(",");

  /** Return all flips with the stroke's. Later ones go, because the run that they were made in is gone. */
  function withStroke() {
    const { run, step } = watch.player;
    const earlier = unanswered ?? run.flips;
    const flips = new Map([...earlier].filter(([at]) => at < step));
    const now = eitherButNotBoth(flippedNow(earlier), stroke ?? new Set()).sort((one, other) => one - other);
    return now.length ? flips.set(step, now) : flips;
  }

  watch.edits = {
    get isUnderWay() {
      return stroke !== null || (unanswered !== null && !document.querySelector("#results.stale"));
    },

    /** Return a frame of the run with the flips that it does not have yet. */
    applyTo(frame) {
      if (!watch.edits.isUnderWay) return frame;
      const edited = { ...frame, state: frame.state.slice(), twin: frame.twin.slice() };
      for (const node of eitherButNotBoth(flippedNow(withStroke()), flippedNow(watch.player.run.flips))) {
        for (const states of [edited.state, edited.twin]) states[node >> 3] ^= 1 << (node & 7);
      }
      return edited;
    },

    begin() {
      stroke = new Set();
    },

    touch(node) {
      if (node !== null && !watch.player.scene.pins.some(([pinned]) => pinned === node)) stroke?.add(node);
    },

    cancel() {
      stroke = null;
    },

    commit() {
      const flips = stroke?.size ? withStroke() : null;
      stroke = null;
      if (!flips) return;
      const most = watch.player.scene.limits.flips;
      if ([...flips.values()].flat().length > most) {
        return llna.toast(`A run and its link hold at most ${watch.counted(most, "flip")}. Take a new start.`);
      }
      const text = spell(flips);
      if (text.length > LONG_LINK && (llna.query.values.flips ?? "").length <= LONG_LINK) {
        llna.toast("The link holds every flip, and is now so long that some mail and chat programs would cut it.");
      }
      unanswered = flips;
      llna.page.change({ flips: text || null });
    },

    settle(scene) {
      if (scene.settings.flips === (llna.query.values.flips ?? "")) unanswered = null;
    },
  };
})();
