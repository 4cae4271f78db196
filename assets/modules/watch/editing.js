// Using the tools by keyboard, and the key that undoes.
import { nodeAfterKey } from "../board/picking.js";
import { llna } from "../classic.js";
import { mustWait } from "./turns.js";
import { undo } from "./undo.js";

/** @param {number} node */
function flip(node) {
  const { edits } = llna.watch;
  edits.begin();
  edits.touch(node);
  edits.commit();
}

/** @param {KeyboardEvent} event */
function press(event) {
  const { display, player, tool, tools } = llna.watch;
  if (!(event.target instanceof Element) || !player.isOpen || !display.shown) return;
  if (event.key === "z" && (event.ctrlKey || event.metaKey) && !event.target.closest("input, textarea")) return undo();
  if (event.target.id !== "watch-nodes" || event.defaultPrevented || event.ctrlKey || event.metaKey) return;
  const act = { Enter: flip, ...tools[tool].keys }[event.key];
  const node = act ? (display.inspected ?? 0) : nodeAfterKey(display.shown.network, display.inspected, event.key);
  if (node === undefined) return;
  event.preventDefault();
  display.inspected = node;
  if (act && !mustWait()) act(node);
  player.refresh();
}

export function offerEditing() {
  document.addEventListener("keydown", press);
}
