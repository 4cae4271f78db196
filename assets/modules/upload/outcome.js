// The network that a reading gives: its counts and its drawing, and what was assumed and changed.
import { element } from "../classic.js";
import { drawing } from "./sketch.js";
import { counted, grouped, size } from "./wording.js";

/** @import { Network } from "./server.js" */

/** @param {Network} network */
export function figure(network) {
  const { places, edges } = network.sketch;
  const isPart = places.length < network.nodes || edges.length < network.edges;
  const part = `${grouped(places.length)} of the nodes and ${grouped(edges.length)} of the edges.`;
  const caption = isPart ? element("figcaption", {}, `Only a part is drawn: ${part}`) : "";
  return element("figure", {}, ...drawing(network.sketch), caption);
}

/** @param {Network} network */
export function counts(network) {
  const detail = `${network.format}, ${counted(network.components, "component")}`;
  const sources = network.sources ? [" ", element("span", { className: "note sources" }, network.sources)] : [];
  return [element("strong", {}, size(network)), " ", element("span", { className: "note" }, detail), ...sources];
}

/**
 * @param {string} title
 * @param {string[]} sentences
 */
function list(title, sentences) {
  const items = sentences.map((sentence) => element("li", {}, sentence));
  return items.length ? [element("h3", {}, title), element("ul", {}, ...items)] : [];
}

/** @param {Network} network */
export const assumed = ({ assumptions }) => list("Assumed, so please check", assumptions);

/** @param {Network} network */
export const changed = ({ changes }) => list("On reading", changes);
