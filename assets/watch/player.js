// The playhead: which run is on, where it stands, and the clock that moves it.
(() => {
  const { watch } = llna;
  const SHORTEST_SPAN = 100;
  const LONGEST_TICK_MS = 250; // after a stall, go on instead of leaping
  const BUSY_PAUSE_MS = 2000;
  const STEPS_PAST_THE_END = { dies: 0, freezes: 0, synchronises: 4 };

  let stage = null; // the element that this player belongs to
  let fetching = null; // the run whose frames are under way
  let lastTick = null;
  let owedSteps = 0;
  let isTickDue = false;

  const player = (watch.player = {
    SPEEDS: [1, 2, 5, 10, 20, 30, 60, 120, 240],
    USUAL_SPEED: 10,
    scene: null,
    run: null,
    network: null,
    step: 0,
    furthest: 0,
    speed: 10,
    isPlaying: false,
    failure: "",
    isKeptWaiting: false,

    get isOpen() {
      return Boolean(stage?.isConnected) && llna.page.isOpen();
    },

    /** The last step of the scrubber and the curves. It doubles as the run goes on. */
    get span() {
      const doublings = Math.max(Math.ceil(Math.log2(player.furthest / SHORTEST_SPAN)), 0);
      return Math.min(SHORTEST_SPAN * 2 ** doublings, player.scene.limits.lastStep);
    },

    play(wanted) {
      [player.isPlaying, player.failure, lastTick, owedSteps] = [wanted, "", null, 0];
      watch.link.record();
      moveTo(player.step);
    },

    seek(step) {
      moveTo(step);
      watch.link.recordSoon();
    },

    setSpeed(speed) {
      player.speed = speed;
      watch.link.recordSoon();
      player.refresh();
    },

    /** Draw again at the next opportunity. */
    refresh() {
      if (!isTickDue) requestAnimationFrame(tick);
      isTickDue = true;
    },
  });

  function moveTo(step) {
    player.step = Math.min(Math.max(step, 0), player.scene.limits.lastStep);
    player.furthest = Math.max(player.furthest, player.step);
    fetchWhatIsMissing();
    player.refresh();
  }

  async function fetchWhatIsMissing() {
    const { run, scene } = player;
    if (fetching === run || player.failure) return;
    fetching = run;
    const isWanted = () => player.run === run && player.isOpen;
    try {
      if (player.network?.key !== scene.networkKey) {
        const sent = await (await watch.post("network", { settings: scene.settings })).json();
        if (isWanted()) player.network = new watch.Network(scene.networkKey, sent);
      }
      while (isWanted()) {
        player.isKeptWaiting = false;
        await run.cycles.catchUp();
        run.dropChunksFarFrom(player.step);
        player.refresh();
        const index = run.wantedChunk(player.step);
        if (index === null) break;
        await run.load(index);
      }
    } catch (error) {
      if (error.isBusy) setTimeout(() => isWanted() && fetchWhatIsMissing(), BUSY_PAUSE_MS * (1 + Math.random()));
      else if (isWanted()) Object.assign(player, { failure: error.message, isPlaying: false });
      Object.assign(player, { isKeptWaiting: error.isBusy }).refresh();
    }
    if (fetching === run) fetching = null;
  }

  /** Say whether playing should stop here: nothing more will happen, or the whole picture would only flash. */
  function isAnEnd(step) {
    const cycles = [player.run, watch.beside.run].filter(Boolean).map((run) => run.cycles.at(step));
    const ends = cycles.map((cycle) => (cycle?.until === Infinity ? cycle.from + STEPS_PAST_THE_END[cycle.kind] : NaN));
    if (cycles.some((cycle, index) => cycle?.kind === "synchronises" && ends[index] === step)) return true;
    const isTwinInView = player.scene.view === "defect" && (player.run.defects[step] > 0 || step < player.scene.since);
    return step === Math.max(...ends) && !isTwinInView;
  }

  function advance(now) {
    owedSteps += (Math.min(now - (lastTick ?? now), LONGEST_TICK_MS) * player.speed) / 1000;
    lastTick = now;
    let { step } = player;
    for (; owedSteps >= 1; owedSteps -= 1) {
      if (watch.edits.isUnderWay || !player.run.frame(step + 1) || step === player.scene.limits.lastStep) continue;
      if (watch.beside.isBehind(step + 1)) continue;
      if (isAnEnd(++step)) return stopAt(step);
    }
    if (step === player.scene.limits.lastStep) {
      llna.toast(`A run can be watched for ${watch.counted(step, "step")}.`);
      stopAt(step);
    } else if (step !== player.step) {
      moveTo(step);
    }
  }

  function stopAt(step) {
    moveTo(step);
    player.play(false);
  }

  function tick(now) {
    if (!player.isOpen) {
      isTickDue = player.isPlaying = false;
      return;
    }
    isTickDue = false;
    if (player.isPlaying) advance(now);
    watch.display.draw();
    if (player.isPlaying) player.refresh();
  }

  /** Dash calls this with the server's description of the run. */
  llna.sceneArrived = (scene) => {
    if (!scene || !watch.part("stage")) return;
    if (stage !== watch.part("stage")) {
      stage = watch.part("stage");
      player.run = null;
      watch.transport.mount();
      watch.display.mount();
    }
    const isAnotherStart = player.run?.scene.startKey !== scene.startKey;
    player.run = player.run?.changedTo(scene) ?? new watch.Run(scene);
    if (isAnotherStart) player.furthest = 0;
    const { step = player.step, ...playback } = watch.link.playback(isAnotherStart);
    Object.assign(player, playback, { scene, failure: "" });
    watch.edits.settle(scene);
    watch.display.describe(scene);
    moveTo(step);
  };
})();
