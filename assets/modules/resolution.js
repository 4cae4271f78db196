// Changing r carries the rule over to the nearest one of the new resolution.
import { llna } from "./classic.js";
import { codesOf, isPlain, notationOf } from "./rule.js";

/** @import {RuleFacts} from "./classic.js" */

const MOST_INTERVALS = 31;

/** @type {{origin: RuleFacts, result: string} | null} Typing 13 passes through r = 1, which must not flatten the rule. */
let last = null;

/**
 * Return the intervals that say what the old ones say at their middles.
 * @param {number[]} row
 * @param {number} r
 */
function carried(row, r) {
  return Array.from({ length: r }, (_, interval) => row[Math.floor(((interval + 0.5) * row.length) / r)]);
}

/**
 * @param {string} text What was typed for r.
 * @param {RuleFacts | null} rule The last valid rule.
 * @returns {Record<string, number | string>}
 */
function codesFor(text, rule) {
  const r = Number(text);
  if (!rule?.chances || !Number.isInteger(r) || r < 1 || r > MOST_INTERVALS || r === Number(rule.r)) return {};
  const origin = last?.result === JSON.stringify(rule.chances) ? last.origin : rule;
  const table = { chances: (origin.chances ?? []).map((row) => carried(row, r)), ties: origin.ties, cut: origin.cut };
  last = { origin, result: JSON.stringify(table.chances) };
  if (!isPlain(table) || table.cut === "uniform") {
    llna.toast(`This is the nearest rule of r = ${r} to the one of r = ${origin.r}.`);
    return { rule: notationOf(table) };
  }
  const [beta, sigma] = codesOf(table);
  llna.toast(`φ(${r}, ${beta}, ${sigma}) is the nearest rule to φ(${origin.r}, ${origin.beta}, ${origin.sigma}).`);
  return { beta, sigma };
}

export function carryRulesOver() {
  llna.controls.codesFor = codesFor;
}
