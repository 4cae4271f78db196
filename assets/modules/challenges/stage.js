// A challenge's board: it plays the run, marks the moves, and tells which node or edge a gesture means.
import { Painter } from "../board/painter.js";
import { drawSketch, edgeNear, isTap, nodeAfterKey, nodeNear } from "../board/picking.js";
import { element, llna } from "../classic.js";

/** @import {Network, Scene} from "../board/types.js" */
/** @typedef {{kind: string, numbers: number[]}} Move */

const FIRST_STEP_MS = 900; // time to see the start, and to make the next move on it
const [SLOWEST_STEP_MS, FASTEST_STEP_MS, WHOLE_RUN_MS] = [400, 170, 5000];

const reducedMotion = matchMedia("(prefers-reduced-motion: reduce)");

/** @param {string} name */
export const part = (name) => /** @type {HTMLElement} */ (document.getElementById(`challenge-${name}`));

export class Stage {
  /** @type {Network | null} */
  network = null;
  /** Whether a gesture names an edge, and not a node. */
  picksEdges = false;
  /** Whether a tap on an edge names it. */
  tapsEdges = false;

  #canvas = /** @type {HTMLCanvasElement} */ (part("board"));
  #painter = new Painter(this.#canvas, () => this.#draw());
  #scrubber = element("input", { type: "range", ariaLabel: "Step" });
  #pick;
  /** @type {{scene: Scene, frames: Uint8Array, moves: Move[]} | null} */
  #run = null;
  #step = 0;
  #timer = 0;
  /** @type {number | null} */
  #focused = null;
  /** @type {number[] | null} */
  #pressed = null;
  /** @type {{node: number, to?: number[]} | null} */
  #sketch = null;

  /** @param {(nodes: number[]) => void} pick Hears of a node, or of an edge's two ends. */
  constructor(pick) {
    this.#pick = pick;
    part("scrubber").replaceChildren(this.#scrubber);
    this.#scrubber.oninput = () => this.#goTo(this.#scrubber.valueAsNumber);
    part("play").onclick = () => (this.#timer ? this.#goTo(this.#step) : this.#play());
    this.#canvas.onpointerdown = (event) => this.#press(event);
    this.#canvas.onpointermove = (event) => this.#drag(event);
    this.#canvas.onpointerup = (event) => this.#release(event);
    this.#canvas.onpointercancel = () => this.forgetGesture();
    this.#canvas.onkeydown = (event) => this.#useKey(event);
  }

  /**
   * Show a run from its start, and play it.
   * @param {Scene} scene
   * @param {string} frames
   * @param {Move[]} moves
   */
  show(scene, frames, moves) {
    this.#run = { scene, frames: llna.fromBase64(frames, Uint8Array), moves };
    this.#goTo(0);
    if (!reducedMotion.matches) this.#play();
  }

  forgetGesture() {
    this.#pressed = this.#sketch = null;
    this.#draw();
  }

  get #frameBytes() {
    return Math.ceil((this.network?.nodes ?? 1) / 8);
  }

  get #lastStep() {
    return this.#run ? this.#run.frames.length / this.#frameBytes - 1 : 0;
  }

  /** @param {number} step It stops playing. */
  #goTo(step) {
    clearTimeout(this.#timer);
    [this.#step, this.#timer] = [step, 0];
    this.#draw();
  }

  #play() {
    if (this.#step === this.#lastStep) this.#goTo(0);
    const pace = Math.min(Math.max(WHOLE_RUN_MS / this.#lastStep, FASTEST_STEP_MS), SLOWEST_STEP_MS);
    const advance = () => {
      this.#goTo(this.#step + 1);
      if (this.#step < this.#lastStep && this.#canvas.isConnected) this.#play();
    };
    if (this.#lastStep) this.#timer = setTimeout(advance, this.#step ? pace : FIRST_STEP_MS);
    this.#draw();
  }

  /** @param {PointerEvent} event */
  #pointOf({ clientX, clientY }) {
    const box = this.#canvas.getBoundingClientRect();
    return [(clientX - box.left) / box.width, (clientY - box.top) / box.height];
  }

  /** @param {PointerEvent} event */
  #press(event) {
    if (event.button || !event.isPrimary) return this.forgetGesture();
    this.#canvas.setPointerCapture(event.pointerId);
    [this.#pressed, this.#focused] = [this.#pointOf(event), null];
  }

  /** @param {PointerEvent} event */
  #drag(event) {
    const [from, to] = [this.#pressed, this.#pointOf(event)];
    const node = from && this.network && this.picksEdges && !isTap(from, to) ? nodeNear(this.network, from) : null;
    if (node === null) return;
    this.#sketch = { node, to };
    this.#draw();
  }

  /** @param {PointerEvent} event */
  #release(event) {
    const [{ network }, from, to] = [this, this.#pressed, this.#pointOf(event)];
    this.#pressed = null;
    if (!network || !from) return;
    const [first, second] = [from, to].map((point) => nodeNear(network, point));
    const edge = this.tapsEdges && isTap(from, to) && network.nodeAt(to[0], to[1]) === null && edgeNear(network, to);
    if (!edge && first !== null && first === second && !this.#sketch?.to) return this.#takeNode(first);
    this.forgetGesture();
    if (edge) this.#pick(edge);
    else if (this.picksEdges && first !== null && second !== null && first !== second) this.#pick([first, second]);
  }

  /** @param {KeyboardEvent} event */
  #useKey(event) {
    if (!this.network) return;
    const node = event.key === "Enter" ? (this.#focused ?? 0) : nodeAfterKey(this.network, this.#focused, event.key);
    if (node === undefined) return;
    event.preventDefault();
    this.#focused = node;
    part("hint").textContent = `${this.network.nameOf(node)}, with ${this.network.neighboursOf(node).length} neighbours.`;
    if (event.key === "Enter") this.#takeNode(node);
    else this.#goTo(0);
  }

  /** @param {number} node The node itself, or an end of an edge. */
  #takeNode(node) {
    const first = this.#sketch?.node;
    this.#sketch = this.picksEdges && first === undefined ? { node } : null;
    this.#goTo(0);
    if (!this.picksEdges) this.#pick([node]);
    else if (first !== undefined && first !== node) this.#pick([first, node]);
  }

  #draw() {
    const [{ network }, run, step] = [this, this.#run, this.#step];
    if (!network || !run || !this.#canvas.isConnected) return;
    Object.assign(this.#scrubber, { max: this.#lastStep, value: step });
    part("play").textContent = this.#timer ? "Pause" : "Play";
    part("step").textContent = `Step ${step}`;
    const { followers } = run.scene;
    const state = run.frames.subarray(step * this.#frameBytes);
    const sheet = this.#painter.paint(network, run.scene, { state, followers: followers ? llna.fromBase64(followers, Uint16Array) : null });
    if (!sheet) return;
    for (const move of run.moves) mark(sheet, network, move);
    network.drawNames(sheet.pen, sheet.side, sheet.colours);
    if (this.#focused !== null) network.drawDefectSource(sheet.pen, sheet.side, sheet.colours, this.#focused);
    if (this.#sketch) drawSketch(sheet, network, this.#sketch);
  }
}

/**
 * Ring a moved node, draw an added edge boldly, and rub a cut one out but for a cross.
 * @param {{pen: CanvasRenderingContext2D, side: number, colours: Record<string, string>}} sheet
 * @param {Network} network
 * @param {Move} move
 */
function mark({ pen, side, colours }, network, { kind, numbers }) {
  if (kind === "rule") return;
  Object.assign(pen, { strokeStyle: colours.born, lineWidth: Math.max(side / 160, 2) });
  if (numbers.length === 1) return network.drawOutline(pen, side, numbers[0]);
  const [[x1, y1], [x2, y2]] = numbers.map((node) => network.placeOf(node, side));
  const rim = (network.radius * side) / (Math.hypot(x2 - x1, y2 - y1) || 1);
  const at = (/** @type {number} */ share) => [x1 + share * (x2 - x1), y1 + share * (y2 - y1)];
  const stroke = (/** @type {number[]} */ [fromX, fromY], /** @type {number[]} */ [toX, toY]) => {
    pen.beginPath();
    pen.moveTo(fromX, fromY);
    pen.lineTo(toX, toY);
    pen.stroke();
  };
  if (kind === "cut") pen.strokeStyle = colours.surface;
  stroke(at(rim), at(1 - rim));
  if (kind === "link") return network.arrows?.drawHead(pen, side, [x1, y1], [x2, y2]);
  const [[x, y], arm] = [at(0.5), side / 70];
  pen.strokeStyle = colours.born;
  for (const slope of [1, -1]) stroke([x - arm, y - slope * arm], [x + arm, y + slope * arm]);
}
