// The three pages about challenges: their part of the URL, and their scripts, which load at first use.
import { llna } from "../classic.js";
import { followAttribute } from "../following.js";

/** @import {Patch} from "../classic.js" */

const START_KEYS = ["start", "pattern", "rle", "flips"];
const GOAL_KEYS = ["title", "story", "goal", "goal_share", "within", "allow", "most"];
const { NODE_KEYS, RANDOM_START_KEYS } = llna.watch.link;
const LOOK_MS = 50;
const NOT_LOADED = "This page's script did not load. Reload the page.";

/** @param {Patch} patch A start that was placed in Watch belongs to its network. */
function withoutPlacedStart(patch) {
  const isReplaced = [...NODE_KEYS, ...RANDOM_START_KEYS].some((key) => (patch[key] ?? null) !== null);
  return /** @type {Patch} */ (isReplaced ? { pattern: null, rle: null, flips: null } : {});
}

/** @param {string} id A button whose link must be that of the settings on screen, also of what was just typed. */
async function useLink(id) {
  do await new Promise((resolve) => setTimeout(resolve, LOOK_MS));
  while (document.querySelector(".page[aria-busy=true]"));
  if (document.querySelector("#results.stale")) return llna.toast("Mend the setting that is marked first.");
  const link = document.getElementById(id)?.dataset.link;
  if (link && id === "copy-challenge") llna.copy(location.origin + link, "The challenge's link is copied");
  else if (link) llna.setProps("navigator", { href: location.origin + link });
}

export function offerChallenges() {
  const inFragment = ["rle", "flips", "moves"];
  const own = { keys: [...START_KEYS, ...GOAL_KEYS], inFragment, tiedTo: NODE_KEYS, consequences: () => ({}) };
  llna.query.keepToPage("challenge", { ...own, keys: [...own.keys, "moves"] });
  llna.query.keepToPage("mark", own);
  llna.query.keepToPage("teach", { ...own, keys: START_KEYS, consequences: withoutPlacedStart });

  const complain = () => llna.toast(NOT_LOADED);
  followAttribute("data-challenge", (root) => import("./player.js").then(({ mount }) => mount(root), complain));
  followAttribute("data-marking", () => import("./marking.js").then(({ mount }) => mount(), complain));
  llna.onClick("#teach-summary [data-link]", ({ id }) => useLink(id));
}
