// Flipping nodes by keyboard, and the key that undoes.
import { llna } from "../classic.js";
import { undo } from "./undo.js";

/** @param {KeyboardEvent} event */
function press(event) {
  const { display, edits, player, tool, tools } = llna.watch;
  if (!(event.target instanceof Element) || !player.isOpen || !display.shown) return;
  if (event.key === "z" && (event.ctrlKey || event.metaKey) && !event.target.closest("input, textarea")) return undo();
  if (event.target.id !== "watch-nodes" || event.defaultPrevented) return;
  const { nodes, shape } = display.shown.network;
  const row = shape?.[1] ?? Math.ceil(nodes / 10);
  const move = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -row, ArrowDown: row, Enter: 0 }[event.key];
  if (move === undefined) return;
  event.preventDefault();
  display.inspected = display.inspected === null ? 0 : (display.inspected + move + nodes) % nodes;
  if (event.key === "Enter" && tool === "pin") tools.pin.click?.();
  else if (event.key === "Enter") {
    edits.begin();
    edits.touch(display.inspected);
    edits.commit();
  }
  player.refresh();
}

export function offerEditing() {
  document.addEventListener("keydown", press);
}
