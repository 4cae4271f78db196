// The Atlas page: two plots and a table that show the same rules. A rule is a row in all columns; the server sends
// them from llna/web/atlas_data.py.
(() => {
  const NO_CENSUS = "The phenotypes appear here once every rule has been run.";
  const HINTS = {
    box: "Drag a box around rules to find them in the other plot and the table.",
    lasso: "Draw a loop around rules to find them in the other plot and the table.",
    zoom: "Drag a box to enlarge it, or turn the wheel.",
    pan: "Turn the wheel to zoom in, then drag to move.",
    none: "Choose a tool to drag in the plots.",
  };

  const byId = (id) => document.getElementById(id);
  const count = (total) => total.toLocaleString("en");
  const fixed = (value) => (Number.isFinite(value) ? value.toFixed(3) : value < 0 ? "−∞" : "undefined");
  const number = (key, title, values) => ({ key, title, values, text: (row) => (values ? fixed(values[row]) : "–") });

  /** Return what the server sent with its columns as numbers, decoding nothing twice. */
  function decoded(sent, earlier) {
    if (!sent || sent === earlier?.sent) return sent && earlier;
    const columns = Object.entries(sent.columns).map(([name, text]) => [name, llna.fromBase64(text, Float32Array)]);
    return { ...sent, sent, ...Object.fromEntries(columns) };
  }

  /** Return 0 to 254 for each value, and 255 for one that is not a number. */
  function tones(values, [low, high] = [0, values.reduce((a, b) => Math.max(a, b), 0) || 1]) {
    const tone = (value) => (Number.isFinite(value) ? (254 * (value - low)) / (high - low) : 255);
    return new Uint8Array(values.length).map((_, row) => tone(values[row]));
  }

  const columnOf = (census, name, part = "median") => census[`${name}_${part}`] ?? census[name];

  class Atlas {
    chosen = null; // a mask of the highlighted rows

    constructor() {
      this.root = byId("atlas-table");
      this.plots = [...document.querySelectorAll(".card.atlas")].map((card) => new llna.AtlasPlot(card, this));
      this.table = new llna.AtlasTable(this.root, this);
      this.setTool(matchMedia("(pointer: coarse)").matches ? null : "box"); // a finger must be able to scroll the page
    }

    /** The phenotypes, unless they are those of other rules. */
    get census() {
      const { r, ties, beta } = this.genotypes;
      const isOfThese = this.phenotypes?.r === r && this.phenotypes.ties === ties;
      return isOfThese && this.phenotypes.state_median.length === beta.length ? this.phenotypes : null;
    }

    receive(genotypes, phenotypes, marked) {
      const before = { ...this };
      this.genotypes = decoded(genotypes, this.genotypes);
      this.phenotypes = decoded(phenotypes, this.phenotypes);
      this.marked = marked;
      if (this.genotypes.beta.length !== before.genotypes?.beta.length) {
        this.chosen = this.chosenRows = null;
        this.resetView();
      }
      if (`${this.phenotypes?.axes}` !== `${before.phenotypes?.axes}`) this.plots[1].setRanges(null);
      const isNew = this.genotypes !== before.genotypes || this.phenotypes !== before.phenotypes;
      if (isNew) {
        const { colour } = this.census ?? {};
        this.tone = colour ? tones(columnOf(this.census, colour.name), colour.range) : tones(this.genotypes.sensitivity);
        this.names = new Map(this.genotypes.names);
        this.table.setColumns(this.columns(), this.tone.length);
        this.table.list(this.chosen);
      }
      if (isNew || marked?.row !== before.marked?.row) this.table.mark(marked?.row);
      byId("atlas-correlations").hidden = !this.census;
      byId("atlas-no-correlations").hidden = Boolean(this.census);
      this.draw();
    }

    draw() {
      const { genotypes, census, marked, tone, chosen, chosenRows } = this;
      const known = [...this.names].filter(([row]) => row !== marked?.row).map(([row, text]) => ({ row, text }));
      const labels = marked ? [{ row: marked.row, text: marked.label, isMarked: true }, ...known] : known;
      const shared = { tone, chosen, chosenRows, labels, style: genotypes.style };
      this.plots[0].show({ ...shared, x: genotypes.weight, y: genotypes.sensitivity, layout: genotypes.layout });
      if (census) {
        const bars = census.axes.flatMap((name) => ["q1", "q3"].map((part) => columnOf(census, name, part)));
        const [x, y] = census.axes.map((name) => columnOf(census, name));
        this.plots[1].show({ ...shared, x, y, bars, layout: census.layout });
      } else {
        const nothing = { x: [], y: [], labels: [], message: NO_CENSUS };
        this.plots[1].show({ ...shared, ...nothing, layout: genotypes.phenotypeLayout });
      }
      this.showStatus();
    }

    showStatus() {
      const { chosen, chosenRows, tool } = this;
      const status = chosen && `${count(chosenRows.length)} of ${count(chosen.length)} rules highlighted`;
      byId("atlas-count").textContent = status || HINTS[tool ?? "none"];
      byId("atlas-clear").disabled = !chosen;
    }

    columns() {
      const { genotypes, census, names } = this;
      const finals = ["state", "defect"].flatMap((quantity) => [
        number(quantity, `Final ${quantity}`, census?.[`${quantity}_median`]),
        {
          key: `${quantity}-spread`,
          title: "quartiles",
          values: census?.[`${quantity}_q3`].map((high, row) => high - census[`${quantity}_q1`][row]),
          text: (row) => (census ? this.quartiles(quantity, row) : "–"),
        },
      ]);
      const alphabet = new Float32Array(this.tone.length).fill(names.size);
      const plain = (row) => names.get(row).replace("≡ ", "");
      [...names.keys()].sort((a, b) => plain(a).localeCompare(plain(b))).forEach((row, rank) => (alphabet[row] = rank));
      const order = alphabet.map((_, row) => row);
      return [
        { key: "rule", title: "Rule", values: order, text: (row) => this.label(row), opensAscending: true },
        { key: "name", title: "Name", values: alphabet, text: (row) => names.get(row) ?? "", opensAscending: true },
        number("weight", "HW", genotypes.weight),
        number("sensitivity", "BS", genotypes.sensitivity),
        ...finals,
        ...Object.entries(census?.measures ?? {}).map(([name, title]) => number(name, title, census[name])),
      ];
    }

    label(row) {
      const { r, beta, sigma, ties } = this.genotypes;
      return `φ(${r}, ${beta[row]}, ${sigma[row]}${ties ? `, ${ties}` : ""})`;
    }

    quartiles(quantity, row) {
      return ["q1", "q3"].map((name) => fixed(this.census[`${quantity}_${name}`][row])).join(" to ");
    }

    describe(row, { x, y }) {
      const { genotypes, census } = this;
      const final = (name) => `${name} ${fixed(census[`${name}_median`][row])} (${this.quartiles(name, row)})`;
      let sharing = 0;
      for (let other = 0; other < x.length; other++) sharing += x[other] === x[row] && y[other] === y[row];
      return [
        `${this.label(row)} ${this.names.get(row) ?? ""}`.trim(),
        `HW ${fixed(genotypes.weight[row])}, BS ${fixed(genotypes.sensitivity[row])}`,
        ...(census ? [final("state"), final("defect")] : []),
        ...Object.entries(census?.measures ?? {}).map(([name, title]) => `${title} ${fixed(census[name][row])}`),
        ...(sharing > 1 ? [`One of ${count(sharing)} rules at this point`] : []),
      ];
    }

    hovered(row, source) {
      for (const plot of this.plots) {
        plot.showHover(row, row >= 0 && plot === source ? this.describe(row, plot.scene) : []);
      }
    }

    clicked(row) {
      if (row < 0) return this.highlight(null);
      const { r, beta, sigma, ties } = this.genotypes;
      llna.page.change({ r, beta: beta[row], sigma: sigma[row], ties });
    }

    enclosed(mask, { combine, before, isFinal }) {
      if (before && combine === "add") mask = mask.map((inside, row) => inside | before[row]);
      if (before && combine === "narrow") mask = mask.map((inside, row) => inside & before[row]);
      this.highlight(mask, isFinal);
    }

    /** Highlight the rows of a mask. The table waits for the end of a drag. */
    highlight(mask, isFinal = true) {
      const rows = new Uint32Array(mask?.length ?? 0);
      let found = 0;
      for (let row = 0; row < rows.length; row++) if (mask[row]) rows[found++] = row;
      [this.chosen, this.chosenRows] = found ? [mask, rows.subarray(0, found)] : [null, null];
      this.draw();
      if (isFinal) this.table.list(this.chosen);
    }

    setTool(tool) {
      this.tool = tool;
      for (const button of document.querySelectorAll("[data-tool]")) button.ariaPressed = button.dataset.tool === tool;
      for (const plot of this.plots) plot.surface.dataset.drag = tool ?? "none";
      this.showStatus();
    }

    resetView() {
      for (const plot of this.plots) plot.setRanges(null);
    }
  }

  /** Dash calls this when the server has sent any of the three. */
  llna.atlasReceived = (genotypes, phenotypes, marked) => {
    if (!genotypes || !byId("atlas-table")) return;
    if (!llna.atlas?.root.isConnected) llna.atlas = new Atlas();
    llna.atlas.receive(genotypes, phenotypes, marked);
  };

  llna.onClick("[data-tool]", ({ dataset: { tool } }) => llna.atlas?.setTool(tool === llna.atlas.tool ? null : tool));
  llna.onClick("#atlas-reset", () => llna.atlas?.resetView());
  llna.onClick("#atlas-clear", () => llna.atlas?.highlight(null));
})();
