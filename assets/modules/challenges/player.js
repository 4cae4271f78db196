// Playing a challenge. The moves live in the link; after each, the server replays them and gives its verdict.
import { element, llna } from "../classic.js";
import { linkToView } from "../sharing.js";
import { ask } from "./asking.js";
import { part, Stage } from "./stage.js";

/** @import {Scene} from "../board/types.js" */
/** @typedef {{name: string, words: string, chances?: number[][], intervals?: string[]}} RuleFacts */

/**
 * @typedef {object} Played See pages/challenge/playing.py.
 * @property {string} title
 * @property {string} story
 * @property {string} task
 * @property {Record<string, string>} allowed The label of each kind of move.
 * @property {number} most
 * @property {string[]} moves
 * @property {RuleFacts} rule
 * @property {Scene} scene
 * @property {object | null} picture
 * @property {string} frames
 * @property {boolean} isSolved
 * @property {string} outcome
 */

const ON_A_NODE = "Tap a node. Tap it again to take the move back.";
/** @type {Record<string, string>} */
const HINTS = {
  flip: ON_A_NODE,
  hold: ON_A_NODE,
  block: ON_A_NODE,
  cut: "Tap an edge, or its two ends. Tap it again to mend it.",
  link: "Drag from one node to another, or tap both. Do it again to take the edge away.",
  rule: "Tap the switches. Left to right, they go from no live neighbour to all of them.",
};
const ROWS = ["born", "survives"];

/** @param {string} text */
function moveOf(text) {
  const [, kind, numbers] = /([a-z]+)(.*)/.exec(text) ?? [];
  return { kind, numbers: numbers.split("-").map(Number) };
}

class Player {
  #root;
  #stage = new Stage((nodes) => this.#toggle(this.#kind, nodes));
  #kind = "";
  /** @type {Played | null} */
  #played = null;
  /** @type {string[][]} The moves that each change found. */
  #earlier = [];
  /** @type {Promise<unknown>} Each change builds on the one before. */
  #changing;

  /** @param {HTMLElement} root */
  constructor(root) {
    this.#root = root;
    part("undo").onclick = () => this.#change(() => this.#earlier.pop(), { isUndo: true });
    part("reset").onclick = () => this.#change(() => []);
    part("hand-in").onclick = () => this.#handIn();
    this.#changing = this.#open();
  }

  async #open() {
    llna.query.read();
    if (!llna.query.values.goal) llna.query.note(JSON.parse(this.#root.dataset.challenge ?? "{}"));
    const fault = await this.#replay(llna.query.values.moves ?? "");
    if (fault?.field === "moves") await this.#replay(""); // the challenge itself may be whole
    if (!this.#root.isConnected) return;
    part("problem").textContent = fault?.problem ?? "";
    this.#root.classList.toggle("broken", !this.#played);
    if (!this.#played) part("title").textContent = "This challenge cannot be opened";
  }

  /**
   * Have some moves judged, and show them. Return what is wrong with them, if anything is.
   * @param {string} moves
   * @returns {Promise<{problem: string, field?: string} | undefined>}
   */
  async #replay(moves) {
    this.#root.ariaBusy = "true";
    const reply = await ask("challenge/play", { settings: llna.query.values, moves, hasPicture: Boolean(this.#played) });
    if (!this.#root.isConnected) return;
    if (!reply.problem) this.#show(reply);
    this.#root.ariaBusy = "false";
    return reply.problem ? reply : undefined;
  }

  /**
   * @param {(played: Played) => string[] | void} next Returns the new moves, unless nothing is to change.
   * @param {{isUndo?: boolean}} how
   */
  #change(next, { isUndo = false } = {}) {
    this.#changing = this.#changing.then(async () => {
      const before = this.#played;
      const moves = before && next(before);
      if (!before || !moves) return;
      const text = [...moves, "end"].join(".");
      const fault = await this.#replay(text);
      if (fault || !this.#root.isConnected) return fault && llna.toast(fault.problem);
      if (!isUndo) this.#earlier.push(before.moves);
      part("problem").textContent = "";
      llna.query.note({ moves: moves.length ? text : null });
    });
  }

  /**
   * Make a move, or take it back.
   * @param {string} kind
   * @param {number[]} numbers
   */
  #toggle(kind, numbers) {
    if (!kind) return llna.toast(HINTS.rule);
    const hasNoOrder = kind !== "rule" && !this.#stage.network?.directed;
    const move = kind + (hasNoOrder ? numbers.toSorted((one, other) => one - other) : numbers).join("-");
    this.#change(({ moves, most }) => {
      if (moves.includes(move)) return moves.filter((each) => each !== move);
      if (moves.length < most) return [...moves, move];
      if (most === 1) return [move];
      llna.toast("You have no move left. Take one back, or start over.");
    });
  }

  async #handIn() {
    await this.#changing;
    llna.query.note({ moves: [...(this.#played?.moves ?? []), "end"].join(".") });
    llna.copy(linkToView(false), this.#played?.isSolved ? "Your solution's link is copied" : "Copied, but it is not solved yet");
  }

  /** @param {Played} played */
  #show(played) {
    const { title, story, task, moves, most, rule, scene, picture, isSolved, outcome } = played;
    if (picture) this.#stage.network = new llna.watch.Network(scene.networkKey, picture);
    if (!this.#played) this.#offerMoves(played);
    this.#played = played;
    const texts = { title, story, task, count: `Moves: ${moves.length} of ${most}`, rule: `${rule.name}. ${rule.words}` };
    for (const [name, text] of Object.entries(texts)) part(name).textContent = text;
    const headline = isSolved ? `Solved in ${llna.watch.counted(moves.length, "move")}!` : "Not yet.";
    part("verdict").replaceChildren(element("strong", {}, headline), ` ${outcome}`);
    part("verdict").className = isSolved ? "solved" : "";
    part("hand-in").className = isSolved ? "primary" : "";
    for (const button of part("switches").querySelectorAll("button")) {
      const [own, interval] = moveOf(button.name).numbers;
      button.ariaPressed = String(Boolean(rule.chances?.[own][interval]));
      button.classList.toggle("moved", moves.includes(button.name));
    }
    this.#stage.show(scene, played.frames, moves.map(moveOf));
  }

  /** @param {Played} played */
  #offerMoves({ allowed, rule, scene }) {
    const kinds = Object.keys(allowed).filter((kind) => kind !== "rule");
    const tools = kinds.map((kind) => element("button", { name: kind, onclick: () => this.#choose(kind) }, allowed[kind]));
    part("tools").replaceChildren(...(tools.length > 1 ? tools : []));
    const rows = ROWS.map((row, own) => {
      const switches = (rule.intervals ?? []).map((text, interval) => {
        const [name, title] = [`rule${own}-${interval}`, `A node ${own ? "survives" : "is born"} if its share of live neighbours is in ${text}`];
        return element("button", { name, title, ariaLabel: title, onclick: () => this.#toggle("rule", [own, interval]) });
      });
      const line = element("div", {}, element("span", {}, row), ...switches);
      line.style.setProperty("--ink", scene.colours[own ? "survive" : "born"]);
      return line;
    });
    part("switches").replaceChildren(...("rule" in allowed ? rows : []));
    this.#choose(kinds[0] ?? "");
  }

  /** @param {string} kind The kind of move that the board makes, if any. */
  #choose(kind) {
    this.#kind = kind;
    Object.assign(this.#stage, { picksEdges: ["cut", "link"].includes(kind), tapsEdges: kind === "cut" });
    this.#stage.forgetGesture();
    part("board").style.touchAction = this.#stage.picksEdges ? "none" : "manipulation";
    part("hint").textContent = HINTS[kind || "rule"];
    for (const button of part("tools").querySelectorAll("button")) button.ariaPressed = String(button.name === kind);
  }
}

export const mount = (/** @type {HTMLElement} */ root) => new Player(root);

// Another solution, pasted into the same tab, differs only after the #, which loads nothing by itself.
window.addEventListener("hashchange", ({ oldURL }) => {
  if (document.getElementById("challenge") && oldURL.split("#")[0] === location.href.split("#")[0]) location.reload();
});
