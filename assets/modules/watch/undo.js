// Taking back the last change to the watched run: a stroke, a pin, a new start, a pattern or another setting.
import { llna } from "../classic.js";
import { inTurn } from "./turns.js";

const OF_THE_VIEW = ["view", "beside", "speed"]; // these are no part of the run

/** @type {Record<string, string>[]} The settings that each change found. */
let earlier = [];
/** @type {string | null} The keys of the slider that is being dragged. */
let dragged = null;
/** @type {string | undefined} The run that was on when Back or a link took over. */
let leftStartKey;

/** Changes made elsewhere are not recorded, so Undo must not reach across them. */
function forgetIfChangedElsewhere() {
  if (leftStartKey !== undefined && leftStartKey !== llna.watch.player.scene?.startKey) earlier = [];
  leftStartKey = undefined;
}

function leave() {
  leftStartKey ??= llna.watch.player.scene?.startKey;
}

/**
 * @param {string[]} keys The settings that are about to change.
 * @param {boolean} isGesture
 */
function remember(keys, isGesture) {
  if (keys.every((key) => OF_THE_VIEW.includes(key))) return;
  forgetIfChangedElsewhere();
  const isSameDrag = isGesture && dragged === keys.join();
  dragged = isGesture ? keys.join() : null;
  if (!isSameDrag) earlier.push({ ...llna.query.values });
}

function takeBack() {
  forgetIfChangedElsewhere();
  dragged = null;
  const last = earlier.pop();
  if (!last) return llna.toast("There is nothing to undo.");
  const keys = Object.keys({ ...llna.query.values, ...last }).filter((key) => !OF_THE_VIEW.includes(key));
  llna.watch.link.restore(Object.fromEntries(keys.map((key) => [key, last[key] ?? null])));
}

/** It waits for edits that are under way, as the last of those is what the user means. */
export const undo = () => inTurn(takeBack);

export function offerUndo() {
  llna.watch.beforeChange = remember;
  llna.onClick("#watch-undo", undo);
  llna.onClick("#top a", leave);
  window.addEventListener("popstate", leave, true);
}
