// Opening an exported result that was dropped on the page, or chosen as a file.
import { llna } from "../classic.js";

const EXPORT = /^\s*\{\s*"format"\s*:\s*"llna-(results|watch)"/;

/**
 * @param {string} page
 * @param {Record<string, string>} settings
 */
function go(page, { flips = "", rle = "", ...others }) {
  const fragment = page === "watch" ? `#${new URLSearchParams({ flips, rle })}` : "";
  location.assign(`${llna.address(page === "explore" ? "" : page)}?${new URLSearchParams(others)}${fragment}`);
}

/**
 * @param {string} route
 * @param {File} file
 * @returns {Promise<{page: string, settings: Record<string, string>}>}
 */
async function send(route, file) {
  const request = { method: "POST", headers: { "X-Requested-With": "llna" }, body: file };
  return (await llna.fetch(`${route}?${new URLSearchParams({ name: file.name })}`, request)).json();
}

/** @param {File} file A watched run. If it has `networks`, the server checks its version, and stores what it carries. */
async function watchSettings(file) {
  const { settings, networks } = JSON.parse(await file.text());
  return networks ? (await send("watch/reopen", file)).settings : settings;
}

/**
 * Open a file if it is one of llna's exports, and return whether it was.
 * @param {File} file
 */
export async function openResult(file) {
  const kind = EXPORT.exec(await file.slice(0, 100).text())?.[1];
  if (kind === "watch") go("watch", await watchSettings(file));
  if (kind === "results") {
    const { page, settings } = await send("reopen", file);
    go(page, settings);
  }
  return Boolean(kind);
}
