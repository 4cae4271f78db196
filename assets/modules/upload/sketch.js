// The drawing of a previewed network. A directed one has arrows, and tells of the node that is pointed at.
import { element } from "../classic.js";
import { arrowHead, listeningLine, MOST_NAMED } from "../listening.js";

/** @import { DrawnNode, Sketch } from "./server.js" */

const ADVICE = ["An arrow points at the node that listens.", "Point at a node to see its ties."];
const REACH = 0.06; // of the pointer, relative to the drawing

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {Element[]} children
 */
function shape(tag, attributes, ...children) {
  const created = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) created.setAttribute(name, String(value));
  created.append(...children);
  return created;
}

/** @param {Sketch} sketch */
const radiusOf = ({ side, places }) => side * Math.min(0.022, 0.15 / Math.sqrt(places.length));

/**
 * @param {Sketch} sketch
 * @param {number} node
 */
function dot(sketch, node) {
  const [cx, cy] = sketch.places[node];
  return shape("circle", { cx, cy, r: radiusOf(sketch) });
}

/**
 * @param {Sketch} sketch
 * @param {number[][]} edges
 */
function lines(sketch, edges) {
  const [{ places }, radius] = [sketch, radiusOf(sketch)];
  const width = radius / (edges.length > 500 ? 8 : 4);
  const d = edges.map(([first, second]) => `M${places[first]}L${places[second]}`).join("");
  const shafts = shape("path", { d, "stroke-width": width });
  if (!sketch.nodes) return [shafts];
  const heads = edges.map(([tail, head]) => `M${arrowHead(places[tail], places[head], radius, 8 * width).join("L")}z`);
  return [shafts, shape("path", { class: "heads", d: heads.join("") })];
}

/**
 * Return the node nearest to the pointer, or -1 if none is near.
 * @param {Sketch} sketch
 * @param {SVGSVGElement} svg
 * @param {PointerEvent} event
 */
function nodeAt({ side, places }, svg, { clientX, clientY }) {
  const point = new DOMPoint(clientX, clientY).matrixTransform(svg.getScreenCTM()?.inverse());
  const distances = places.map(([x, y]) => Math.hypot(x - point.x, y - point.y));
  const least = Math.min(...distances);
  return least < REACH * side ? distances.indexOf(least) : -1;
}

/**
 * Return the shapes and the words that tell whom a node listens to, and who listens to it.
 * @param {Sketch} sketch
 * @param {DrawnNode[]} nodes
 * @param {number} node
 */
function tiesOf(sketch, nodes, node) {
  /** @type {(kind: string, ownEnd: number, count: number) => {drawn: Element, count: number, names: string[]}} */
  const group = (kind, ownEnd, count) => {
    const edges = sketch.edges.filter((edge) => edge[ownEnd] === node);
    const others = edges.map((edge) => edge[1 - ownEnd]);
    const drawn = shape("g", { class: kind }, ...lines(sketch, edges), ...others.map((other) => dot(sketch, other)));
    return { drawn, count, names: others.slice(0, MOST_NAMED).map((other) => nodes[other].label) };
  };
  const [heard, listeners] = [group("heard", 1, nodes[node].heard), group("listeners", 0, nodes[node].listeners)];
  return {
    shapes: [listeners.drawn, heard.drawn, dot(sketch, node)],
    words: [element("span", {}, element("b", {}, nodes[node].label)), ...listeningLine(heard, listeners)],
  };
}

/**
 * Let a drawing answer the pointer, and return the line in which it does.
 * @param {Sketch} sketch
 * @param {DrawnNode[]} nodes
 * @param {SVGSVGElement} svg
 */
function offerPointing(sketch, nodes, svg) {
  const pointed = svg.appendChild(shape("g", { class: "pointed" }));
  const line = element("p", { className: "listening note" });
  /** @param {number} node */
  const show = (node) => {
    const ties = node < 0 ? null : tiesOf(sketch, nodes, node);
    pointed.replaceChildren(...(ties?.shapes ?? []));
    line.replaceChildren(...(ties?.words ?? ADVICE.map((sentence) => element("span", {}, sentence))));
  };
  svg.onpointermove = svg.onpointerdown = (event) => show(nodeAt(sketch, svg, event));
  svg.onpointerleave = (event) => event.pointerType === "touch" || show(-1); // a finger cannot hover
  show(-1);
  return line;
}

/** @param {Sketch} sketch */
export function drawing(sketch) {
  const { side, places, edges, nodes } = sketch;
  const about = { viewBox: `0 0 ${side} ${side}`, role: "img", "aria-label": "Drawing of the network" };
  const dots = places.map((_, node) => dot(sketch, node));
  const svg = /** @type {SVGSVGElement} */ (shape("svg", about, ...lines(sketch, edges), ...dots));
  return nodes ? [svg, offerPointing(sketch, nodes, svg)] : [svg];
}
