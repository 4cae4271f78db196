// The selected rule as a table of chances, which the diagram and a change of r edit.
import { llna } from "./classic.js";

/**
 * @typedef {object} Table
 * @property {number[][]} chances By a node's own state, and by interval.
 * @property {string} ties
 * @property {string} cut
 */

/** @type {{notation: string, table: Table} | null} The last edit, of which the server may not have heard yet. */
let edited = null;

/** @returns {Table | null} Null for a mixture that is written as one, and for a rule that is not valid. */
export function selectedTable() {
  const { rule, threshold, r, beta, sigma, ties } = llna.controls.all();
  if (rule && rule === edited?.notation) return edited.table;
  const facts = llna.controls.rule;
  if (rule || threshold) return facts?.chances ? { chances: facts.chances, ties: facts.ties, cut: facts.cut } : null;
  if (!facts || facts.r !== r) return null;
  const bits = (/** @type {string} */ code) => Array.from({ length: Number(r) }, (_, place) => (Number(code) >> place) & 1);
  return { chances: [bits(beta), bits(sigma)], ties, cut: "symmetric" };
}

/** @param {Table} table */
export function isPlain({ chances }) {
  return chances.flat().every((chance) => chance % 1 === 0);
}

/**
 * Return β and σ of a plain rule.
 * @param {Table} table
 */
export function codesOf({ chances }) {
  return chances.map((row) => row.reduce((sum, bit, interval) => sum + bit * 2 ** interval, 0));
}

/**
 * Return the notation that selects a table.
 * @param {Table} table
 */
export function notationOf(table) {
  const { chances, ties, cut } = table;
  const [born, survive] = isPlain(table) ? codesOf(table) : chances.map((row) => row.join(":"));
  const ending = cut === "uniform" ? "-uniform" : ties === "own" ? "" : `-${ties}`;
  const notation = (isPlain(table) ? `R${chances[0].length}B${born}S${survive}` : `B${born}/S${survive}`) + ending;
  edited = { notation, table };
  return notation;
}
