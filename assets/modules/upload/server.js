// Sending a file to be previewed or kept. llna/web/files/preview.py writes the replies.
import { llna } from "../classic.js";

/** @typedef {Record<string, string>} Options Reading options. An empty one is left to the file's content. */
/** @typedef {{description: string, options: Options, nodes: number, edges: number}} Offer */
/** @typedef {{message: string, field: string, isQuestion: boolean}} Problem */
/** @typedef {{label: string, heard: number, listeners: number}} DrawnNode The counts are of the whole network. */
/** @typedef {{side: number, places: number[][], edges: number[][], nodes: DrawnNode[] | null}} Sketch */

/**
 * @typedef {object} Directions
 * @property {number} oneWay The edges without a reverse, or 0 if the file does not look directed.
 * @property {string[] | null} arrow The labels at the tail and the head of one of them.
 */

/**
 * @typedef {object} Table Columns count from 0.
 * @property {number} width
 * @property {number[]} columns Those that `header` and `rows` hold, which for a wide table are not all.
 * @property {string[] | null} header
 * @property {string[][]} rows
 * @property {number[]} ends The two ends of an edge, or the one column of nodes.
 * @property {number | null} tie
 */

/**
 * @typedef {object} Network
 * @property {string} format
 * @property {number} nodes
 * @property {number} edges
 * @property {number} components
 * @property {boolean} directed
 * @property {string} sources How many nodes listen to nobody, in words.
 * @property {string[]} assumptions
 * @property {string[]} changes
 * @property {Sketch} sketch
 */

/**
 * @typedef {object} Preview
 * @property {string} format
 * @property {Table | null} table
 * @property {Network | null} network
 * @property {Directions | null} directions Null if the file cannot have any.
 * @property {number[]} weights The stops of the slider, rising.
 * @property {Offer[]} offers
 * @property {Problem | null} problem
 */

/**
 * Return a copy of a file, so that what is kept is what was shown even if the file changes on disk.
 * @param {File} file
 * @param {number} megabytes The server's limit.
 */
export async function copyToSend(file, megabytes) {
  if (file.size > megabytes * 1e6) throw new Error(`The file is larger than this server's ${megabytes} MB.`);
  const content = await file.arrayBuffer().catch(() => {
    throw new Error("The browser cannot read this file. If it is a folder, choose a file in it.");
  });
  return new File([content], file.name);
}

/**
 * @param {string} route
 * @param {File} file
 * @param {Options} options
 */
async function send(route, file, options) {
  const request = { method: "POST", body: file, headers: { "X-Requested-With": "llna" } };
  return (await llna.fetch(`${route}?${new URLSearchParams({ name: file.name, ...options })}`, request)).json();
}

/** @type {(file: File, options: Options) => Promise<Preview>} */
export const fetchPreview = (file, options) => send("preview", file, options);

/** @type {(file: File, options: Options) => Promise<{token: string}>} */
export const store = (file, options) => send("upload", file, options);

/**
 * @param {unknown} error What one of the functions above threw.
 * @returns {Problem}
 */
export function problemOf(error) {
  const { message, field = "" } = /** @type {Error & {field?: string}} */ (error);
  return { message, field, isQuestion: false };
}
