// The directions of the watched network: its arrows, and the two kinds of ties of the inspected node.
import { element } from "../classic.js";
import { arrowHead, listeningLine, MOST_NAMED } from "../listening.js";

/** @typedef {CanvasRenderingContext2D} Pen */

/**
 * @typedef {object} Network What is needed here of the class in assets/watch/network.js.
 * @property {number} nodes
 * @property {number} radius
 * @property {string[] | null} labels
 * @property {Arrows | null} arrows
 * @property {(node: number) => Uint16Array | Uint32Array} neighboursOf
 * @property {(one: number, other: number) => boolean} isNextDoor
 * @property {(pen: Pen, side: number, from: number, to: number) => void} drawEdge
 * @property {(pen: Pen, side: number, node: number, gap?: number) => void} drawOutline
 */

const ADVICE = "An arrow points at the node that listens.";
const MOST_BOLD_EDGES = 40;

export class Arrows {
  #network;
  /** @type {number[][] | undefined} */
  #listeners;

  /** @param {Network} network */
  constructor(network) {
    this.#network = network;
  }

  /** @param {number} node */
  listenersOf(node) {
    this.#listeners ??= this.#findListeners();
    return this.#listeners[node];
  }

  #findListeners() {
    /** @type {number[][]} */
    const listeners = Array.from({ length: this.#network.nodes }, () => []);
    for (let node = 0; node < listeners.length; node++) {
      for (const heard of this.#network.neighboursOf(node)) listeners[heard].push(node);
    }
    return listeners;
  }

  /**
   * End the edge that was just drawn in a head, in the edge's colour.
   * @param {Pen} pen
   * @param {number} side
   * @param {number[]} from
   * @param {number[]} to
   */
  drawHead(pen, side, from, to) {
    const radius = this.#network.radius * side;
    const length = Math.max(0.95 * radius, 5 * pen.lineWidth);
    const [tip, ...others] = arrowHead(from, to, radius + pen.lineWidth, length);
    pen.fillStyle = pen.strokeStyle;
    pen.beginPath();
    pen.moveTo(tip[0], tip[1]);
    for (const [x, y] of others) pen.lineTo(x, y);
    pen.fill();
  }

  /**
   * @param {Pen} pen
   * @param {number} side
   * @param {Record<string, string>} colours
   * @param {number} node
   */
  drawAround(pen, side, colours, node) {
    const network = this.#network;
    const [heard, listeners] = [new Set(network.neighboursOf(node)), this.listenersOf(node)];
    /** @param {number} other */
    const isApart = (other) => !network.isNextDoor(node, other);

    pen.lineWidth = Math.max(side / 500, 1);
    pen.globalAlpha = heard.size + listeners.length > MOST_BOLD_EDGES ? 0.35 : 0.85;
    pen.strokeStyle = colours.listener;
    for (const other of listeners.filter(isApart)) network.drawEdge(pen, side, node, other);
    pen.strokeStyle = colours.heard;
    for (const other of [...heard].filter(isApart)) network.drawEdge(pen, side, other, node);

    pen.lineWidth = Math.max(side / 330, 1.5);
    pen.globalAlpha = 1;
    pen.strokeStyle = colours.listener;
    for (const other of listeners) network.drawOutline(pen, side, other, heard.has(other) ? pen.lineWidth : 0);
    pen.strokeStyle = colours.heard;
    for (const other of heard) network.drawOutline(pen, side, other);
    pen.strokeStyle = colours.text;
    network.drawOutline(pen, side, node);
  }
}

/**
 * @param {Network} network
 * @param {number | null} node
 */
function lineAbout(network, node) {
  const { arrows, labels } = network;
  if (!arrows) return [];
  if (node === null) return [element("span", {}, ADVICE)];
  /** @param {number[]} nodes */
  const group = (nodes) => ({
    count: nodes.length,
    names: labels ? nodes.slice(0, MOST_NAMED).map((each) => labels[each]) : [],
  });
  return listeningLine(group([...network.neighboursOf(node)]), group(arrows.listenersOf(node)));
}

/**
 * @param {Network} network
 * @param {number | null} node
 */
export function sayListening(network, node) {
  const [line, parts] = [document.getElementById("watch-listening"), lineAbout(network, node)];
  const text = parts.map((part) => part.textContent).join("");
  if (line && line.textContent !== text) line.replaceChildren(...parts);
}
