// What the drawings of a directed network share: the head of an arrow, and the words for a node's two kinds of ties.
import { element } from "./classic.js";

/** @typedef {{count: number, names: string[]}} Group Some nodes, and the names of the first few. */

export const MOST_NAMED = 6;

const HEAD_WIDTH = 0.38; // to either side, relative to its length

/**
 * Return the three corners of an arrow's head.
 * @param {number[]} from A point that the arrow comes from.
 * @param {number[]} to The centre of the node that it points at.
 * @param {number} gap Between that centre and the tip.
 * @param {number} length
 */
export function arrowHead([fromX, fromY], [toX, toY], gap, length) {
  const angle = Math.atan2(fromY - toY, fromX - toX);
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const corners = [
    [gap, 0],
    [gap + length, HEAD_WIDTH * length],
    [gap + length, -HEAD_WIDTH * length],
  ];
  return corners.map(([back, aside]) => [toX + back * cos - aside * sin, toY + back * sin + aside * cos]);
}

/** @param {Group} group */
function spelled({ count, names }) {
  if (!count) return "nobody";
  const total = count.toLocaleString("en");
  if (!names.length) return total;
  return `${total}: ${names.join(", ")}${names.length < count ? ", …" : ""}`;
}

/**
 * Return the parts of a `.listening` line.
 * @param {Group} heard Those that the node listens to.
 * @param {Group} listeners Those that listen to it.
 */
export const listeningLine = (heard, listeners) => [
  element("span", { className: "heard" }, `Listens to ${spelled(heard)}`),
  element("span", { className: "listeners" }, `Is heard by ${spelled(listeners)}`),
];
