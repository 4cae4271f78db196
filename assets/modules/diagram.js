// Editing the rule in Explore's diagram: a click toggles an interval, and a drag or the keyboard sets its chance.
import { llna } from "./classic.js";
import { notationOf, selectedTable } from "./rule.js";

/** @typedef {{own: number, interval: number}} Cell */
/** @typedef {Element & {layout: {xaxis: Axis, yaxis: Axis, meta?: {rows: number[][]}}}} Plot Rows are bottom and top. */
/** @typedef {{range: number[]}} Axis */

const CARD = "[data-name=rule-diagram]";
const TITLES = ["Born", "Survive"];
const IS_MIXED = "This diagram shows a mixture. Take the other rule out to change an interval here.";
const CLICK_PIXELS = 4;
const [COARSE, FINE] = [0.05, 0.01];
/** @type {Record<string, [number, number] | undefined>} Rows and intervals. */
const MOVES = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [-1, 0], ArrowDown: [1, 0] };

/** @type {Cell} */
const focused = { own: 0, interval: 0 };
/** @type {{plot: Plot, cell: Cell, x: number, y: number, hasMoved: boolean, hasEdited: boolean} | null} */
let drag = null;

const clamped = (/** @type {number} */ value, /** @type {number} */ most) => Math.min(Math.max(value, 0), most);
const toggled = (/** @type {number} */ chance) => Number(chance === 0);

/**
 * Change one interval, and return its chance.
 * @param {Cell} cell
 * @param {(chance: number) => number} change
 * @param {boolean} gesture
 */
function edit({ own, interval }, change, gesture) {
  const table = selectedTable();
  if (!table || interval >= table.chances[own].length) return 0;
  const chances = table.chances.map((row) => [...row]);
  chances[own][interval] = Number(clamped(change(chances[own][interval]), 1).toFixed(6));
  if (chances[own][interval] !== table.chances[own][interval]) {
    llna.page.change({ rule: notationOf({ ...table, chances }) }, { gesture, continues: drag?.hasEdited });
    if (drag) drag.hasEdited = true;
  }
  return chances[own][interval];
}

/**
 * @param {Cell} cell
 * @param {number} chance
 */
function inWords({ own, interval }, chance) {
  return `${TITLES[own]}, interval ${interval}: ${["off", "on"][chance] ?? `chance ${chance}`}.`;
}

/**
 * Return the density under the pointer, and its height in each row as a share of that row.
 * @param {Plot} plot
 * @param {PointerEvent} event
 */
function placeOf(plot, event) {
  const box = (plot.querySelector(".nsewdrag") ?? plot).getBoundingClientRect();
  const along = (/** @type {Axis} */ { range: [low, high] }, /** @type {number} */ share) => low + share * (high - low);
  const y = along(plot.layout.yaxis, (box.bottom - event.clientY) / box.height);
  const heights = (plot.layout.meta?.rows ?? []).map(([bottom, top]) => (y - bottom) / (top - bottom));
  return { density: along(plot.layout.xaxis, (event.clientX - box.left) / box.width), heights };
}

/** @param {PointerEvent} event */
function begin(event) {
  const found = event.target instanceof Element && event.target.closest(`${CARD} .js-plotly-plot`);
  if (!found || event.button !== 0 || !llna.page.isOpen()) return;
  const plot = /** @type {Plot} */ (found);
  if (!plot.layout.meta) return llna.toast(IS_MIXED);
  const { density, heights } = placeOf(plot, event);
  const [own, r] = [heights.findIndex((height) => height >= 0 && height <= 1), selectedTable()?.chances[0].length];
  if (own < 0 || !r || density < 0 || density > 1) return;
  const cell = { own, interval: clamped(Math.floor(density * r), r - 1) };
  drag = { plot, cell, x: event.clientX, y: event.clientY, hasMoved: false, hasEdited: false };
  Object.assign(focused, cell);
}

/** @param {PointerEvent} event */
function follow(event) {
  if (!drag) return;
  drag.hasMoved ||= Math.abs(event.clientY - drag.y) > CLICK_PIXELS;
  const height = placeOf(drag.plot, event).heights[drag.cell.own];
  if (!drag.hasMoved || height === undefined) return;
  llna.toast(inWords(drag.cell, edit(drag.cell, () => Math.round(height / COARSE) * COARSE, true)));
}

/** @param {PointerEvent} event */
function end(event) {
  const isClick = drag && !drag.hasMoved && event.type === "pointerup" && Math.abs(event.clientX - drag.x) <= CLICK_PIXELS;
  if (drag && isClick) edit(drag.cell, toggled, false);
  drag = null;
}

/**
 * @param {KeyboardEvent} event
 * @returns {((chance: number) => number) | undefined}
 */
function changeFor({ key, shiftKey }) {
  if (/^[0-9]$/.test(key)) return () => Number(key) / 10;
  /** @type {Record<string, number | undefined>} */
  const steps = { "+": COARSE, "=": COARSE, "-": -COARSE, ...(shiftKey && { ArrowUp: FINE, ArrowDown: -FINE }) };
  const step = steps[key];
  if (step) return (chance) => chance + step;
  return key === "Enter" ? toggled : undefined;
}

/** @param {KeyboardEvent} event */
function press(event) {
  const [change, move] = [changeFor(event), MOVES[event.key]];
  if (!(event.target instanceof Element) || !event.target.matches(CARD) || !(change || move)) return;
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  const table = selectedTable();
  const plot = /** @type {Plot | null} */ (event.target.querySelector(".js-plotly-plot"));
  if (!table || !plot?.layout.meta) return llna.toast(IS_MIXED);
  const [down, across] = (!change && move) || [0, 0];
  focused.own = clamped(focused.own + down, TITLES.length - 1);
  focused.interval = clamped(focused.interval + across, table.chances[0].length - 1);
  const chance = edit(focused, change ?? ((same) => same), event.key !== "Enter");
  llna.toast(`${inWords(focused, chance)} Enter toggles it; + and − set its chance.`);
}

export function editInDiagram() {
  document.addEventListener("keydown", press);
  document.addEventListener("pointerdown", begin);
  document.addEventListener("pointermove", follow);
  document.addEventListener("pointerup", end);
  document.addEventListener("pointercancel", end);
}
