// Edits that the server works out take turns, as each builds on the settings that the one before gave.
import { llna } from "../classic.js";

export const STILL_CHANGING = "The network is still changing. Try that again.";

/** @type {Promise<unknown>} */
let last = Promise.resolve();
let networkEdits = 0;

/**
 * @param {() => unknown} edit
 * @param {{changesNetwork?: boolean}} what
 */
export function inTurn(edit, { changesNetwork = false } = {}) {
  networkEdits += Number(changesNetwork);
  last = last
    .then(edit)
    .catch((error) => llna.toast(error.message))
    .finally(() => (networkEdits -= Number(changesNetwork)));
}

/** Return whether the network on screen is about to be replaced, so that a node's position may mean another. */
export function isNetworkChanging() {
  const { kind, drawing = "" } = llna.query.values;
  return networkEdits > 0 || (kind === "drawn" && llna.watch.display.shown?.run.scene.settings.drawing !== drawing);
}

/** Return whether the chosen tool must wait for an edit of the network, and say so if it must. */
export function mustWait() {
  const { tool, tools } = llna.watch;
  if (tool === "look" || tools[tool].press || !isNetworkChanging()) return false;
  llna.toast(STILL_CHANGING);
  return true;
}
