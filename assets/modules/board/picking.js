// What a tap, a drag or a key means on a network whose nodes and edges can be changed.

/** @import {Network} from "./types.js" */

const FINGER_REACH = 0.035; // shares of the picture's side
const EDGE_REACH = 0.02;
const TAP_LENGTH = 0.015;

/**
 * @param {Network} network
 * @param {number[]} point
 */
export const nodeNear = (network, [x, y]) => network.nodeAt(x, y, FINGER_REACH);

/**
 * @param {number[]} from
 * @param {number[]} to
 */
export const isTap = ([fromX, fromY], [toX, toY]) => Math.hypot(toX - fromX, toY - fromY) < TAP_LENGTH;

/**
 * Return the ends of the straight edge nearest to a point, or null. Of two arrows, it is the one whose head is nearer.
 * @param {Network} network
 * @param {number[]} point
 */
export function edgeNear(network, [x, y]) {
  /** @type {number[] | null} */
  let nearest = null;
  let least = EDGE_REACH;
  for (let end = 0; network.layout === "force" && end < network.edges.length; end += 2) {
    const ends = [network.edges[end], network.edges[end + 1]];
    const [[x1, y1], [x2, y2]] = ends.map((node) => network.placeOf(node, 1));
    const along = ((x - x1) * (x2 - x1) + (y - y1) * (y2 - y1)) / ((x2 - x1) ** 2 + (y2 - y1) ** 2);
    const distance = Math.hypot(x1 + along * (x2 - x1) - x, y1 + along * (y2 - y1) - y) - 1e-6 * along;
    if (along >= 0 && along <= 1 && distance < least) [nearest, least] = [ends, distance];
  }
  return nearest;
}

/**
 * Return the node that an arrow key leads to, or undefined for another key.
 * @param {Network} network
 * @param {number | null} node
 * @param {string} key
 */
export function nodeAfterKey({ nodes, shape }, node, key) {
  const row = shape?.[1] ?? Math.ceil(nodes / 10);
  const move = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -row, ArrowDown: row }[key];
  if (move === undefined) return undefined;
  return node === null ? 0 : (node + move + nodes) % nodes;
}

/**
 * Ring the first end of an edge in the making, and draw the line to the pointer.
 * @param {{pen: CanvasRenderingContext2D, side: number, colours: Record<string, string>}} sheet
 * @param {Network} network
 * @param {{node: number, to?: number[]}} sketch
 */
export function drawSketch({ pen, side, colours }, network, { node, to }) {
  Object.assign(pen, { strokeStyle: colours.born, lineWidth: Math.max(side / 160, 2) });
  network.drawOutline(pen, side, node, side / 200);
  if (!to) return;
  const [x, y] = network.placeOf(node, side);
  pen.beginPath();
  pen.moveTo(x, y);
  pen.lineTo(to[0] * side, to[1] * side);
  pen.stroke();
}
