// The player's part of the URL. Flips and pasted patterns go after the #, which no server has to accept.
(() => {
  const { watch } = llna;
  const RECORDING_DELAY_MS = 400; // Safari allows only 100 history changes in 30 seconds
  const OWN_KEYS = ["start", "pattern", "rle", "flips", "defect", "defect_by", "since", "view", "beside", "t", "play", "speed"];
  const RULE_KEYS = ["rule", "r", "beta", "sigma", "ties", "threshold", "mix", "share", "noise", "synchrony", "pinned"];
  const NODE_KEYS = ["kind", "n", "network", "drawing", "largest"]; // these give the nodes other numbers
  const WIRING_KEYS = ["kind", "degree", "p", "seed", "directed"];
  const RANDOM_START_KEYS = ["density", "start", "seeding"];
  const TORUS_KINDS = ["lattice", "small-world"];

  let recordedStep = null; // to tell a step that the player wrote from one that a link or Back asks for
  let delayedRecording;
  let isRestoring = false;

  function record() {
    clearTimeout(delayedRecording);
    const { isOpen, step, isPlaying, speed, USUAL_SPEED } = watch.player;
    if (!isOpen) return;
    const playback = { play: isPlaying ? 1 : null, speed: speed === USUAL_SPEED ? null : speed };
    // While another run is on its way, the URL is already that run's, and the step is not.
    const isOnTime = recordedStep !== null;
    if (isOnTime) recordedStep = step;
    llna.query.note(isOnTime ? { ...playback, t: step || null } : playback);
  }

  /** Return what else a change entails: edits and steps belong to the run that they were made in. */
  function consequences(patch, isGesture) {
    clearTimeout(delayedRecording);
    if (!isGesture) record(); // so that Back returns to this moment
    if (isRestoring) {
      recordedStep = null;
      return {};
    }
    watch.beforeChange(Object.keys(patch), isGesture);
    // Taking the conditions back resets the seeding, which a pattern does not depend on.
    const isIdle = (key) => key === "seeding" && patch.seeding === null && llna.query.values.pattern;
    const changes = (keys) => keys.some((key) => key in patch && !isIdle(key));
    const entailed = {};
    if ("defect" in patch) entailed.defect_by = patch.defect ? "label" : null;
    const leavesTorus = "kind" in patch && !TORUS_KINDS.includes(patch.kind) && llna.query.values.pattern !== "empty";
    if (changes(["pattern", ...RANDOM_START_KEYS]) || leavesTorus) {
      Object.assign(entailed, { pattern: patch.pattern || null, rle: patch.rle ?? null });
    }
    const staysOnTorus = [patch.kind, llna.controls.all().kind].every((kind) => TORUS_KINDS.includes(kind));
    if (changes(["pattern", ...RANDOM_START_KEYS, ...NODE_KEYS.filter((key) => key !== "kind" || !staysOnTorus)])) {
      Object.assign(entailed, { t: null, flips: patch.flips ?? null, since: null, defect: null, defect_by: null });
    } else if (changes([...RULE_KEYS, ...WIRING_KEYS])) {
      const drawnAtTheStart = llna.query.values.flips?.split(",").find((part) => part.startsWith("0_"));
      Object.assign(entailed, { t: null, flips: drawnAtTheStart ?? null, since: null });
    }
    if ("t" in entailed) recordedStep = null;
    if (patch.play === "") entailed.play = null;
    return entailed;
  }

  watch.link = {
    NODE_KEYS,
    RANDOM_START_KEYS,
    record,

    /** Return to earlier settings exactly, with nothing entailed. */
    restore(patch) {
      isRestoring = true;
      try {
        llna.page.change(patch);
      } finally {
        isRestoring = false;
      }
    },

    recordSoon() {
      clearTimeout(delayedRecording);
      delayedRecording = setTimeout(record, RECORDING_DELAY_MS);
    },

    /** Return what the URL says about playing. It has a `step` only if the playhead must move. */
    playback(isAnotherStart) {
      const { t, play, speed } = llna.query.values;
      const { SPEEDS, USUAL_SPEED } = watch.player;
      const asked = Math.max(Math.floor(Number(t)) || 0, 0);
      const mustMove = isAnotherStart || asked !== recordedStep;
      recordedStep = asked;
      return {
        step: mustMove ? asked : undefined,
        isPlaying: play === "1",
        speed: Number(speed) > 0 ? (SPEEDS.find((each) => each >= Number(speed)) ?? SPEEDS.at(-1)) : USUAL_SPEED,
      };
    },
  };

  llna.query.keepToPage("watch", { keys: OWN_KEYS, inFragment: ["flips", "rle"], tiedTo: NODE_KEYS, consequences });

  // Before the header's buttons and links read the URL.
  document.addEventListener("click", (event) => event.target.closest?.("#top") && record(), true);

  function forgetStep() {
    clearTimeout(delayedRecording);
    recordedStep = null;
  }

  window.addEventListener("popstate", forgetStep, true);
})();
