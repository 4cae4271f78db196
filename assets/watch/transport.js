// The player's buttons, sliders and keys.
(() => {
  const { watch } = llna;
  const { part, say } = watch;
  const KEYS = {
    " ": "play",
    ArrowLeft: "back",
    ArrowRight: "forward",
    r: "rewind",
    "-": "slower",
    "+": "faster",
    "=": "faster",
    n: "new",
    v: "view",
  };
  const REPEATING = ["back", "forward", "slower", "faster"];
  const TAKES_ALL_KEYS = "dialog, [role=listbox]:not(#view), .dash-dropdown, input:not([type=range], [type=radio])";
  const TAKES_ARROWS = "[role=slider], input, #watch-nodes";
  const TAKES_SPACE = "button, summary, input[type=radio]";

  function stepTo(step) {
    watch.player.seek(step);
    if (watch.player.isPlaying) watch.player.play(false);
  }

  function shiftSpeed(notches) {
    const { SPEEDS, speed, setSpeed } = watch.player;
    setSpeed(SPEEDS[SPEEDS.indexOf(speed) + notches] ?? speed);
  }

  const ACTIONS = {
    play: () => watch.player.play(!watch.player.isPlaying),
    back: () => stepTo(watch.player.step - 1),
    forward: () => stepTo(watch.player.step + 1),
    rewind: () => stepTo(0),
    slower: () => shiftSpeed(-1),
    faster: () => shiftSpeed(1),
    new() {
      const { start, pattern } = llna.query.values;
      llna.page.change({ start: Math.max(Number.parseInt(start) || 0, 0) + (pattern ? 0 : 1) });
    },
    view() {
      const views = Object.keys(watch.VIEWS).filter((view) => view !== "mixture"); // which stands in for "state"
      llna.page.change({ view: views[(views.indexOf(llna.controls.all().view) + 1) % views.length] });
    },
  };

  function addSlider(name, ariaLabel, max, onInput) {
    const slider = llna.element("input", { type: "range", id: `watch-${name}`, ariaLabel, max });
    slider.addEventListener("input", () => onInput(slider.valueAsNumber));
    part(`${name}-slot`).replaceChildren(slider); // Dash has no plain input, and its own slider is slow to follow
  }

  watch.transport = {
    mount() {
      const { SPEEDS, setSpeed } = watch.player;
      addSlider("scrubber", "Step", 100, stepTo);
      addSlider("speed", "Speed", SPEEDS.length - 1, (notch) => setSpeed(SPEEDS[notch]));
    },

    show() {
      const { step, span, speed, isPlaying, SPEEDS } = watch.player;
      say("step", step.toLocaleString("en"));
      say("speed-text", `${watch.counted(speed, "step")}/s`);
      Object.assign(part("scrubber"), { max: span, value: step });
      part("speed").value = SPEEDS.indexOf(speed);
      part("play").setAttribute("aria-pressed", isPlaying);
    },
  };

  llna.onClick("#watch-transport [data-action]", ({ dataset }) => watch.player.isOpen && ACTIONS[dataset.action]());

  // A control reached by Tab keeps its own keys. One that was only clicked does not, or Space would click it again.
  let clicked = null;
  document.addEventListener("click", (event) => event.detail && setTimeout(() => (clicked = document.activeElement)));

  function belongsToControl({ target, key }) {
    if (target.closest(TAKES_ALL_KEYS)) return true;
    if (key === " ") return target !== clicked && target.matches(TAKES_SPACE);
    const isOurs = target === clicked && target.closest("main");
    return key.length > 1 && target.matches(TAKES_ARROWS) && !isOurs;
  }

  document.addEventListener(
    "keydown",
    (event) => {
      if (event.key === "Tab") clicked = null;
      const key = event.key?.length === 1 ? event.key.toLowerCase() : event.key;
      const action = KEYS[key] ?? watch.actions[key];
      if (!action || !watch.player.isOpen || event.ctrlKey || event.metaKey || event.altKey) return;
      if (belongsToControl(event)) return;
      event.preventDefault();
      event.stopPropagation();
      if (event.key === " ") event.target.blur(); // some browsers click a button when Space comes up
      if (key in watch.actions) action();
      else if (!event.repeat || REPEATING.includes(action)) ACTIONS[action]();
    },
    true,
  );
})();
