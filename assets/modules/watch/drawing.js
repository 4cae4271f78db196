// The Draw and Erase tools. A gesture names an edit, and the server returns the settings with that edit made.
import { drawSketch, edgeNear, isTap, nodeNear } from "../board/picking.js";
import { llna } from "../classic.js";
import { inTurn, isNetworkChanging, STILL_CHANGING } from "./turns.js";

/** @import {Network} from "../board/types.js" */
/** @import {Tool} from "../classic.js" */

const HINTS = {
  draw: "Tap to add a node. Drag from it to link or move it. Keys: I adds, Enter on two nodes links.",
  erase: "Tap a node or an edge, or drag between its ends. Keys: Enter on two nodes cuts, Delete removes.",
};

let isRenumbering = false; // a removal is under way, and the nodes on screen have their old positions
/** @type {{network: Network, node: number, to?: number[]} | null} The first end of an edge. */
let sketch = null;
/** @type {number[]} */
let pressed = [0, 0];

const shownNetwork = () => /** @type {Network} */ (llna.watch.display.shown?.network);
const firstEnd = () => (sketch?.network === shownNetwork() ? sketch.node : null);

/**
 * @param {string} edit
 * @param {number[]} nodes
 * @param {number[]} [point]
 */
function apply(edit, nodes, point) {
  sketch = null;
  if (isTooLarge()) return;
  isRenumbering &&= isNetworkChanging();
  if (isRenumbering && nodes.length) return llna.toast(STILL_CHANGING);
  isRenumbering ||= edit === "remove";
  const place = point?.map((each) => Math.min(Math.max(each, 0), 1));
  async function send() {
    const reply = await llna.watch.post("draw", { settings: llna.query.values, edit, nodes, place });
    const { settings, problem } = await reply.json();
    if (problem) llna.toast(problem);
    else if (llna.watch.player.isOpen) llna.page.change({ ...settings, play: "" });
  }
  inTurn(send, { changesNetwork: true });
}

/** It says so, if the network is. */
function isTooLarge() {
  const most = Number(llna.watch.part("blank").dataset.most);
  if (shownNetwork().nodes <= most) return false;
  llna.toast(`Up to ${most} nodes can be edited. Take fewer, or "Draw a network".`);
  return true;
}

/**
 * Take a node as an edge's first end, or as its second.
 * @param {"link" | "cut"} edit
 * @param {number} node
 */
function takeEnd(edit, node) {
  const first = firstEnd();
  if (isTooLarge()) return;
  if (first !== null && first !== node) apply(edit, [first, node]);
  else sketch = first === node ? null : { network: shownNetwork(), node };
}

/** @param {number[]} point */
function draw(point) {
  const [from, to] = [pressed, point].map((each) => nodeNear(shownNetwork(), each));
  if (from === null) return isTap(pressed, point) && apply("add", [], point);
  if (to === null) return apply("move", [from], point);
  if (from !== to) return apply("link", [from, to]);
  if (sketch?.to) sketch = null; // a drag that came back
  else takeEnd("link", from);
}

/** @param {number[]} point */
function erase(point) {
  const network = shownNetwork();
  const [from, to] = [pressed, point].map((each) => nodeNear(network, each));
  sketch = null;
  if (from !== null && to !== null && from !== to) return apply("cut", [from, to]);
  if (!isTap(pressed, point)) return;
  const edge = network.nodeAt(point[0], point[1]) === null && edgeNear(network, point);
  if (edge) apply("cut", edge);
  else if (to !== null) apply("remove", [to]);
}

/**
 * @param {"draw" | "erase"} name
 * @returns {Tool}
 */
const tool = (name) => ({
  hint: HINTS[name],
  click: name === "draw" ? draw : erase,
  press: (point) => (pressed = point),
  drag(to) {
    const node = nodeNear(shownNetwork(), pressed);
    if (node !== null && !isTap(pressed, to)) sketch = { network: shownNetwork(), node, to };
  },
  cancel: () => (sketch = null),
  keys: {
    Enter: (node) => takeEnd(name === "draw" ? "link" : "cut", node),
    Insert: (node) => apply("branch", [node]),
    i: (node) => apply("branch", [node]), // not every keyboard has Insert
    Delete: (node) => apply("remove", [node]),
    Backspace: (node) => apply("remove", [node]),
  },
  get overlay() {
    return sketch;
  },
  drawOverlay: (sheet) => sketch?.network === shownNetwork() && drawSketch(sheet, sketch.network, sketch),
});

export function offerDrawing() {
  Object.assign(llna.watch.tools, { draw: tool("draw"), erase: tool("erase") });
}
