// Choosing what a click on Watch's network does, and the clicks that name a node: a pin and the defect.
import { llna } from "../classic.js";
import { inTurn, mustWait } from "./turns.js";

const LOOK_HINT = "Point at a node to inspect it. To draw, choose Flip.";
const PIN_HINT = "Click a node to pin it alive, again for dead, and again to free it.";

/** @param {number} node */
async function pin(node) {
  const reply = await llna.watch.post("pin", { settings: llna.query.values, node });
  /** @type {{pinned: string}} */
  const { pinned } = await reply.json();
  llna.page.change({ pinned: pinned || null });
}

function pinInspected() {
  const node = llna.watch.display.inspected;
  if (node !== null) inTurn(() => pin(node));
}

async function moveDefect() {
  const { display, player, post } = llna.watch;
  const [node, since] = [display.inspected, player.step || null];
  if (node === null) return;
  const reply = await post("mention", { settings: llna.query.values, node });
  /** @type {{mention: string}} */
  const { mention } = await reply.json();
  if (player.isOpen) llna.page.change({ defect: mention, since });
}

/** @param {string} name */
function chooseTool(name) {
  const { watch } = llna;
  watch.tools[watch.tool].cancel?.();
  watch.tool = name;
  if (watch.player.scene) watch.display.describe(watch.player.scene);
  watch.player.refresh();
}

export function offerTools() {
  const { watch } = llna;
  watch.moveDefect = () => moveDefect().catch((error) => llna.toast(error.message));
  watch.mustWait = mustWait;
  watch.tools.look = { hint: LOOK_HINT, click: () => {} };
  if (matchMedia("(pointer: coarse)").matches) watch.tool = "look"; // a finger must be able to scroll the page
  watch.tools.pin = { hint: PIN_HINT, click: pinInspected, keys: { Enter: pinInspected } };
  llna.onClick("[data-hand]", ({ dataset }) => chooseTool(dataset.hand ?? "flip"));
  llna.onClick("#watch-blank", () => chooseTool("draw"));
}
