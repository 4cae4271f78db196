// Saving the three pictures, always on white, and the curves' numbers.
(() => {
  const { watch } = llna;
  const ON_WHITE = { surface: "#ffffff", text: "#222b38", muted: "#5d6877", dead: "#eef1f5", deadOnEdges: "#cdd4dd" };
  const SIZES = { nodes: [800, 800], curves: [720, 380], raster: [960, 440] };
  const LEGEND_HEIGHT = 28;
  const TITLE_LINE = 18;
  const PNG_SCALE = 2;

  function drawLegend({ pen, colours, fontSize }, entries, y) {
    entries.forEach(([text, colour, opacity], place) => {
      const x = (3.7 + 12 * place) * fontSize;
      Object.assign(pen, { fillStyle: colours[colour], globalAlpha: opacity });
      pen.fillRect(x, y - 0.75 * fontSize, 0.8 * fontSize, 0.8 * fontSize);
      const font = `${fontSize}px ${colours.font}`;
      Object.assign(pen, { fillStyle: colours.text, globalAlpha: 1, font, textAlign: "left" });
      pen.fillText(text, x + 1.2 * fontSize, y);
    });
  }

  function draw(pen, name, scale, options) {
    const { shown } = watch.display;
    const colours = { ...watch.display.colours(), ...ON_WHITE };
    const lines = options.title ? options.title.split("\n") : [];
    const top = lines.length && (lines.length + 0.6) * TITLE_LINE * scale;
    const [width, height] = [options.width * scale, options.height * scale - top];
    const sheet = { pen, width, height: height - LEGEND_HEIGHT * scale, fontSize: 14 * scale, colours };
    pen.fillStyle = colours.surface;
    pen.fillRect(0, 0, width, top + height);
    Object.assign(pen, { fillStyle: colours.text, font: `${13 * scale}px ${colours.font}`, textAlign: "left" });
    lines.forEach((line, index) => pen.fillText(line, 8 * scale, (index + 1) * TITLE_LINE * scale));
    const side = Math.min(width, height);
    const [across, down] = name === "nodes" ? [(width - side) / 2, top + (height - side) / 2] : [0, top];
    if (across || down) pen.translate(across, down);
    if (name === "nodes") {
      shown.network.drawGround(pen, side, colours);
      return watch.display.drawStates(pen, side, colours, shown);
    }
    watch.charts[name](sheet, shown);
    const curves = [["state density ρ", "state", 1], ["defect density δ", "defect", 1]];
    drawLegend(sheet, name === "curves" ? curves : watch.VIEWS[shown.view].legend, height - 10 * scale);
  }

  const FILES = {
    svg(name, options) {
      const pen = new watch.SvgPen();
      draw(pen, name, 1, options);
      return pen.toBlob(options.width, options.height);
    },

    png(name, options) {
      const [width, height] = [options.width, options.height].map((length) => length * PNG_SCALE);
      const canvas = llna.element("canvas", { width, height });
      draw(canvas.getContext("2d"), name, PNG_SCALE, options);
      return new Promise((resolve) => canvas.toBlob(resolve));
    },

    async gif() {
      const { run, span } = watch.display.shown;
      return (await watch.post("gif", { settings: run.scene.settings, steps: span, speed: watch.player.speed })).blob();
    },

    async rle() {
      const { run, frame } = watch.display.shown;
      const alive = Array.from({ length: run.scene.nodes }, (_, node) => watch.bit(frame.state, node)).join("");
      return (await watch.post("rle", { settings: run.scene.settings, alive })).blob();
    },

    csv() {
      const { run, span } = watch.display.shown;
      const { nodes } = run.scene;
      const row = (live, step) => [step, ...[live, run.defects[step]].flatMap((count) => [count, count / nodes])];
      const lines = ["step,live_nodes,state,defect_nodes,defect", ...run.live.slice(0, span + 1).map(row), ""];
      return new Blob([lines.join("\n")], { type: "text/csv" });
    },

    async json() {
      const { run, span } = watch.display.shown;
      const { settings, nodes, formatVersion } = run.scene;
      const shares = (counts) => counts.slice(0, span + 1).map((count) => count / nodes);
      const about = { format: "llna-watch", format_version: formatVersion, llna_version: (await asPython()).version };
      const content = { ...about, settings, state: shares(run.live), defect: shares(run.defects) };
      if (settings.kind === "file" || formatVersion > 1) content.networks = await (await watch.post("carried", { settings })).json();
      return new Blob([JSON.stringify(content)], { type: "application/json" });
    },
  };

  async function asPython() {
    const { run, span } = watch.display.shown;
    const steps = Math.min(span, run.live.length - 1);
    return (await watch.post("python", { settings: run.scene.settings, steps })).json();
  }

  async function download(format, name, button) {
    const { shown } = watch.display;
    const subject = name === "curves" ? name : `${name}-${shown.view}`;
    const moment = ["svg", "png", "rle"].includes(format) ? `-step${shown.step}` : "";
    const stem = `${watch.player.scene.file}${shown.run.flips.size ? "-edited" : ""}`;
    llna.save(await FILES[format](name, ["svg", "png"].includes(format) && llna.figureOptions(button)), `${stem}-${subject}${moment}.${format}`);
  }

  llna.onClick("#watch-player [data-download]", (button) => {
    if (watch.display.shown) download(button.dataset.download, button.dataset.of, button).catch((error) => llna.toast(error.message));
  });

  watch.downloadSizes = SIZES;

  llna.ownExports.watch = async (kind) => {
    if (!watch.display.shown) throw new Error("There is no run yet.");
    if (kind === "python") return llna.copy((await asPython()).script, "Python code copied");
    return download(kind, "curves");
  };
})();
