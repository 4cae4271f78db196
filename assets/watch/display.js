// Putting the playhead's moment on the screen.
(() => {
  const { watch } = llna;
  const { part, say } = watch;
  const CANVASES = ["nodes", "curves", "raster"];
  const PAGE_COLOURS = {
    surface: "--surface",
    text: "--text",
    muted: "--muted",
    dead: "--dead",
    deadOnEdges: "--dead-on-edges",
    heard: "--heard",
    listener: "--listener",
  };
  const FLIP_HINT = "Click or drag to flip nodes.";
  const DEFECT_HINT = "Click a node to flip it in the twin, from this step.";

  let look = null; // colours and type size, read again when the theme or the size changes
  let ground = null; // the edges and dead nodes, drawn once
  let drawn = {}; // what each canvas was last drawn from

  function restyle() {
    [look, ground, drawn] = [null, null, {}];
    watch.player.refresh();
  }

  const resizing = new ResizeObserver(restyle);
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", restyle);

  function pageColours(style) {
    const page = Object.entries(PAGE_COLOURS).map(([name, variable]) => [name, style.getPropertyValue(variable)]);
    return { ...Object.fromEntries(page), font: style.fontFamily };
  }

  function readLook() {
    const style = getComputedStyle(part("player"));
    for (const canvas of CANVASES.map(part)) {
      const { clientWidth, clientHeight } = canvas.parentElement;
      const [side, density] = [Math.min(clientWidth, clientHeight), devicePixelRatio * (canvas.dataset.sharpness ?? 1)];
      const [width, height] = canvas === part("nodes") ? [side, side] : [clientWidth, clientHeight];
      [canvas.width, canvas.height] = [width, height].map((length) => Math.round(length * density));
      Object.assign(canvas.style, { width: `${width}px`, height: `${height}px` });
    }
    return {
      colours: { ...watch.player.scene.colours, ...pageColours(style) },
      fontSize: 0.8 * parseFloat(style.fontSize) * devicePixelRatio,
    };
  }

  /** Call `paint(sheet)` on a cleared canvas, unless it was last drawn from the same things. */
  function redraw(name, sources, paint) {
    const sheet = display.sheetOf(name);
    if (sheet.width < 8 * look.fontSize || drawn[name]?.every((source, place) => source === sources[place])) return;
    drawn[name] = sources;
    sheet.pen.clearRect(0, 0, sheet.width, sheet.height);
    paint(sheet);
  }

  function paintNetwork({ pen, width: side, colours }) {
    const { network } = display.shown;
    if (ground?.network !== network) {
      ground = { network, canvas: llna.element("canvas", { width: side, height: side }) };
      network.drawGround(ground.canvas.getContext("2d"), side, colours);
    }
    pen.drawImage(ground.canvas, 0, 0);
    display.drawStates(pen, side, colours, display.shown);
    if (display.inspected !== null) network.drawNeighbourhood(pen, side, colours, display.inspected);
    watch.tools[watch.tool].drawOverlay?.({ pen, side, colours });
  }

  function swatch(text, colour, opacity = 1) {
    const mark = llna.element("i");
    Object.assign(mark.style, { background: colour, opacity });
    return llna.element("span", {}, mark, text);
  }

  function sayVerdict(headline, detail) {
    say("verdict", headline);
    say("verdict-detail", detail);
  }

  function sayWaiting({ run, step }) {
    const isFarBehind = step - run.lastKnown > 2 * run.chunkSteps;
    if (isFarBehind) sayVerdict("Catching up…", `${watch.counted(run.live.length, "step")} computed so far.`);
    else if (display.shown?.network.key !== run.scene.networkKey) sayVerdict("Drawing the network…", "");
  }

  function drawMoment({ run, network, step, span, scene }, frame) {
    const { view } = scene;
    const staysChosen = document.activeElement === part("nodes") && display.inspected < network.nodes;
    if (display.shown?.network !== network && !staysChosen) display.inspected = null;
    const shown = (display.shown = { run, network, step, span, view, frame: watch.edits.applyTo(frame) });
    look ??= readLook();
    const edited = watch.edits.isUnderWay && shown.frame;
    redraw("nodes", [run, step, view, edited, display.inspected, watch.tools[watch.tool].overlay], paintNetwork);
    redraw("curves", [run, step, span, run.lastKnown], (sheet) => watch.charts.curves(sheet, shown));
    const loaded = [-1, 1].map((side) => run.chunks.has(run.chunkOf(step) + side));
    redraw("raster", [run, step, view, ...loaded], (sheet) => watch.charts.raster(sheet, shown));
    sayVerdict(...watch.verdict(run, step, view));
    say("count", `${run.live[step].toLocaleString("en")} of ${scene.nodes.toLocaleString("en")} alive`);
    say("state-density", `alive ρ = ${(run.live[step] / scene.nodes).toFixed(3)}`);
    say("defect-density", `defect δ = ${(run.defects[step] / scene.nodes).toFixed(3)}`);
    watch.inspect(display.inspected, shown);
    watch.sayListening(network, display.inspected);
  }

  const display = (watch.display = {
    shown: null,
    inspected: null,
    colours: () => look.colours,
    pageColours,
    restyle,

    sheetOf(name) {
      const canvas = part(name);
      return { pen: canvas.getContext("2d"), width: canvas.width, height: canvas.height, ...look };
    },

    mount() {
      display.shown = null;
      resizing.disconnect();
      for (const name of CANVASES) resizing.observe(part(name).parentElement);
      restyle();
    },

    /** Show what depends on the scene alone. */
    describe({ caption, view, colours, settings, pins }) {
      say("caption", caption);
      part("caption").title = caption;
      say("hint", watch.tools[watch.tool].hint ?? (view === "defect" ? DEFECT_HINT : FLIP_HINT));
      for (const button of part("stage").querySelectorAll("[data-hand]")) {
        button.setAttribute("aria-pressed", button.dataset.hand === watch.tool);
      }
      const entries = watch.VIEWS[view].legend.map(([text, colour, opacity]) => swatch(text, colours[colour], opacity));
      part("legend").replaceChildren(...entries, ...(pins.length ? [llna.element("span", {}, "◇ pinned")] : []));
      for (const name of ["state", "defect"]) part(`${name}-density`).style.setProperty("--ink", colours[name]);
      for (const button of part("starts").querySelectorAll("button")) {
        button.setAttribute("aria-pressed", button.dataset.pattern === settings.pattern.replace("-inverted", ""));
      }
    },

    drawStates(pen, side, colours, { network, view, frame, run, step }) {
      network.drawStates(pen, side, colours, view, frame);
      network.drawNames(pen, side, colours);
      for (const [node] of run.scene.pins) network.drawPin(pen, side, colours, node);
      if (view === "defect" && step >= run.scene.since) network.drawDefectSource(pen, side, colours, run.scene.defect);
    },

    draw() {
      const { player } = watch;
      const frame = player.network?.key === player.scene.networkKey && player.run.frame(player.step);
      watch.transport.show();
      watch.beside.draw();
      if (frame) drawMoment(player, frame);
      else sayWaiting(player);
      if (player.isKeptWaiting && !frame) sayVerdict("The server is busy", "This run starts as soon as it has room.");
      if (player.failure) sayVerdict("Stopped", `${player.failure} Press Play to try again.`);
      part("player").setAttribute("aria-busy", !frame || watch.edits.isUnderWay);
    },
  });
})();
