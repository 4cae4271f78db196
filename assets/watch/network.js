// A network's picture: where its nodes are, and how they are drawn on a square of any size.
(() => {
  const { bit } = llna.watch;
  const decoded = llna.fromBase64;
  const SMALLEST_ROUND = 2.2; // pixels of radius, below which a square looks the same and draws much faster
  const MOST_NAMED = 40;
  const MOST_THICK_EDGES = 100;
  const MOST_BOLD_SHORTCUTS = 60;
  const MOST_CELLS_DRAWN_SINGLY = 10000;

  /** For each view, its legend as [label, colour, opacity], and a node's place in it. Dead nodes have none. */
  llna.watch.VIEWS = {
    state: {
      legend: [["alive", "state", 1]],
      classOf: ({ state }, node) => bit(state, node) - 1,
    },
    mixture: {
      legend: [["alive", "state", 1], ["other rule, alive", "mixedIn", 1], ["other rule, dead", "mixedIn", 0.25]],
      classOf: ({ state, followers }, node) => (followers[node] ? 2 - bit(state, node) : bit(state, node) - 1),
    },
    births: {
      legend: [["just born", "born", 1], ["survived", "survive", 1]],
      classOf: ({ state, before }, node) => (bit(state, node) ? bit(before, node) : -1),
    },
    defect: {
      legend: [["twin differs", "defect", 1], ["alive in both", "neutral", 0.55]],
      classOf: ({ state, twin }, node) => (bit(state, node) !== bit(twin, node) ? 0 : bit(state, node) || -1),
    },
  };

  llna.watch.Network = class {
    constructor(key, sent) {
      Object.assign(this, sent, { key });
      this.places = decoded(sent.places, Float32Array);
      this.offsets = decoded(sent.offsets, Int32Array);
      this.nodes = this.offsets.length - 1;
      const Nodes = this.nodes > 2 ** 16 ? Uint32Array : Uint16Array;
      this.neighbours = decoded(sent.neighbours, Nodes);
      this.edges = decoded(sent.edges, Nodes);
      this.grid = this.shape && this.nodes > MOST_CELLS_DRAWN_SINGLY ? new llna.watch.Grid(...this.shape) : null;
      this.arrows = this.directed ? new llna.watch.Arrows(this) : null;
    }

    nameOf(node) {
      const label = String(this.labels?.[node] ?? node);
      return label === String(node) ? `Node ${node}` : `${label} (@${node})`;
    }

    neighboursOf(node) {
      return this.neighbours.subarray(this.offsets[node], this.offsets[node + 1]);
    }

    placeOf(node, side) {
      return [this.places[2 * node] * side, this.places[2 * node + 1] * side];
    }

    /** Return the node at a point of the unit square, or null. */
    nodeAt(x, y, reach = 0.015) {
      if (this.grid) return this.grid.cellAt(x, y);
      let [nearest, least] = [null, Math.max(1.5 * this.radius, reach) ** 2];
      for (let node = 0; node < this.nodes; node++) {
        const squared = (this.places[2 * node] - x) ** 2 + (this.places[2 * node + 1] - y) ** 2;
        if (squared < least) [nearest, least] = [node, squared];
      }
      return nearest;
    }

    /** Draw what stays from step to step: the edges, and every node as if it were dead. */
    drawGround(pen, side, colours) {
      const count = this.edges.length / 2;
      const boldest = this.layout === "grid" ? 0.2 : 0.55;
      pen.strokeStyle = colours.neutral;
      pen.lineWidth = count <= MOST_THICK_EDGES ? Math.max(side / 330, 1) : Math.max(side / 700, 0.7);
      pen.globalAlpha = Math.min(boldest, (boldest * 14) / Math.sqrt(count));
      if (this.layout === "grid" && count <= MOST_BOLD_SHORTCUTS) {
        Object.assign(pen, { strokeStyle: colours.born, lineWidth: Math.max(side / 220, 1.5), globalAlpha: 0.9 });
      }
      if (this.layout === "grid") this.drawAllNodes(pen, side, colours.dead);
      for (let end = 0; end < 2 * count; end += 2) this.drawEdge(pen, side, this.edges[end], this.edges[end + 1]);
      if (this.layout !== "grid") this.drawAllNodes(pen, side, colours.deadOnEdges);
      pen.globalAlpha = 1;
    }

    drawAllNodes(pen, side, colour) {
      const opacity = pen.globalAlpha;
      Object.assign(pen, { fillStyle: colour, globalAlpha: 1 });
      if (this.grid) pen.fillRect(...this.grid.box(side));
      else for (let node = 0; node < this.nodes; node++) this.drawNode(pen, side, node);
      pen.globalAlpha = opacity;
    }

    drawStates(pen, side, colours, view, frame) {
      const { legend, classOf } = llna.watch.VIEWS[view];
      if (this.grid) {
        const inks = legend.map(([, colour, opacity]) => ({ colour: colours[colour], opacity }));
        return this.grid.draw(pen, side, inks, (node) => classOf(frame, node));
      }
      legend.forEach(([, colour, opacity], place) => {
        Object.assign(pen, { fillStyle: colours[colour], globalAlpha: opacity });
        for (let node = 0; node < this.nodes; node++) {
          if (classOf(frame, node) === place) this.drawNode(pen, side, node);
        }
      });
      pen.globalAlpha = 1;
    }

    drawNeighbourhood(pen, side, colours, node) {
      if (this.arrows) return this.arrows.drawAround(pen, side, colours, node);
      const neighbours = this.neighboursOf(node);
      Object.assign(pen, { strokeStyle: colours.highlight, lineWidth: Math.max(side / 500, 1) });
      pen.globalAlpha = neighbours.length > 40 ? 0.35 : 0.75;
      for (const other of neighbours) if (!this.isNextDoor(node, other)) this.drawEdge(pen, side, node, other);
      Object.assign(pen, { lineWidth: Math.max(side / 330, 1.5), globalAlpha: 1 });
      for (const other of neighbours) this.drawOutline(pen, side, other);
      pen.strokeStyle = colours.text;
      this.drawOutline(pen, side, node);
    }

    drawDefectSource(pen, side, colours, node) {
      Object.assign(pen, { strokeStyle: colours.text, lineWidth: Math.max(side / 350, 1) });
      pen.beginPath();
      pen.arc(...this.placeOf(node, side), side * (1.3 * this.radius + 0.008), 0, 2 * Math.PI);
      pen.stroke();
    }

    drawNames(pen, side, colours) {
      if (!this.labels || this.nodes > MOST_NAMED) return;
      const size = Math.max(side / 45, Math.min(9.5 * devicePixelRatio, side / 30));
      Object.assign(pen, { fillStyle: colours.text, font: `${size}px ${colours.font}`, textAlign: "center" });
      this.labels.forEach((label, node) => {
        const [x, y] = this.placeOf(node, side);
        const below = y + side * this.radius + 0.9 * size;
        const height = below < side ? below : y - side * (this.radius + 0.005);
        const half = (Math.min(label.length, 14) * size) / 3.55;
        pen.fillText(label.slice(0, 14), Math.min(Math.max(x, half), side - half), height);
      });
    }

    drawPin(pen, side, colours, node) {
      const [x, y] = this.placeOf(node, side);
      const reach = side * (1.25 * this.radius + 0.004);
      Object.assign(pen, { strokeStyle: colours.text, lineWidth: Math.max(side / 330, 1.5) });
      pen.beginPath();
      pen.moveTo(x, y - reach);
      for (const [across, down] of [[1, 0], [0, 1], [-1, 0], [0, -1]]) pen.lineTo(x + across * reach, y + down * reach);
      pen.stroke();
    }

    /** Say whether two cells of a torus are so close, around its rim or not, that a line would only confuse. */
    isNextDoor(one, other) {
      if (!this.shape) return false;
      const [rows, columns] = this.shape;
      const isClose = (gap, length) => Math.min(Math.abs(gap), length - Math.abs(gap)) <= 2;
      const rowGap = Math.floor(one / columns) - Math.floor(other / columns);
      return isClose(rowGap, rows) && isClose((one % columns) - (other % columns), columns);
    }

    drawNode(pen, side, node) {
      const [x, y] = [this.places[2 * node] * side, this.places[2 * node + 1] * side];
      const radius = this.radius * side;
      if (radius < SMALLEST_ROUND * (this.shape ? 2 : 1)) return this.drawSquare(pen, x, y, radius);
      this.traceNode(pen, x, y, radius);
      pen.fill();
    }

    traceNode(pen, x, y, radius) {
      pen.beginPath();
      if (this.shape) pen.roundRect(x - 0.9 * radius, y - 0.9 * radius, 1.8 * radius, 1.8 * radius, 0.4 * radius);
      else pen.arc(x, y, radius, 0, 2 * Math.PI);
    }

    /** Draw on whole pixels, or a fine grid would shimmer. */
    drawSquare(pen, x, y, radius) {
      const gap = this.shape && radius >= 2 ? 1 : 0;
      const [left, top] = [Math.round(x - radius), Math.round(y - radius)];
      if (this.shape) pen.fillRect(left, top, Math.round(x + radius) - left - gap, Math.round(y + radius) - top - gap);
      else pen.fillRect(left, top, Math.ceil(1.6 * radius), Math.ceil(1.6 * radius));
    }

    drawOutline(pen, side, node, gap = 0) {
      this.traceNode(pen, ...this.placeOf(node, side), Math.max(this.radius * side, 1.5) + gap + pen.lineWidth / 2);
      pen.stroke();
    }

    drawEdge(pen, side, one, other) {
      const [[x1, y1], [x2, y2]] = [this.placeOf(one, side), this.placeOf(other, side)];
      let [x, y] = [(x1 + x2) / 2, (y1 + y2) / 2];
      if (this.layout !== "force") {
        const towardsCentre = Math.min((this.shape ? 0.5 : 1.2) * (Math.hypot(x2 - x1, y2 - y1) / side), 0.6);
        [x, y] = [x + (side / 2 - x) * towardsCentre, y + (side / 2 - y) * towardsCentre];
      }
      pen.beginPath();
      pen.moveTo(x1, y1);
      pen.quadraticCurveTo(x, y, x2, y2);
      pen.stroke();
      this.arrows?.drawHead(pen, side, [x, y], [x2, y2]);
    }
  };
})();
