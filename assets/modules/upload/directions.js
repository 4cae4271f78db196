// Who follows whom. A file that looks directed needs an answer, and for any other the question is folded away.
import { element } from "../classic.js";
import { counted } from "./wording.js";

/** @import { Directions } from "./server.js" */

/** @type {Record<string, {title: string, says: (tail: string, head: string) => string, suits: string}>} */
const ANSWERS = {
  along: {
    title: "Along the arrows",
    says: (tail, head) => `${head} listens to ${tail}`,
    suits: "For messages, synapses, or genes that regulate others",
  },
  against: {
    title: "Against the arrows",
    says: (tail, head) => `${tail} listens to ${head}`,
    suits: "For advice asked, citations, or followers",
  },
  both: {
    title: "Both ways",
    says: (tail, head) => `${tail} and ${head} listen to each other`,
    suits: "The directions are dropped",
  },
};

export class DirectionsView {
  #summary = element("summary");
  #example = element("legend", { className: "note" });
  root = element("details", { className: "directions", hidden: true }, this.#summary);
  isUnanswered = false;
  #answers;

  /** @param {(direction: string) => void} onChoose */
  constructor(onChoose) {
    this.#answers = Object.entries(ANSWERS).map(([value, { title, says, suits }]) => {
      const button = element("input", { type: "radio", name: "direction", value, onchange: () => onChoose(value) });
      const meaning = element("bdi");
      const words = element("span", {}, element("b", {}, `${title}: `), meaning, " ", element("small", {}, suits));
      return { button, meaning, says, label: element("label", {}, button, words) };
    });
    this.root.append(element("fieldset", {}, this.#example, ...this.#answers.map(({ label }) => label)));
  }

  /**
   * @param {Directions | null} directions
   * @param {string} chosen
   */
  show(directions, chosen) {
    const oneWay = directions?.oneWay ?? 0;
    this.isUnanswered = oneWay > 0 && !chosen;
    this.root.hidden = !directions && !chosen; // a choice that is refused must stay in reach
    if (this.isUnanswered) this.root.open = true;
    const taken = chosen || (oneWay ? "" : "both");
    for (const { button } of this.#answers) button.checked = button.value === taken;
    if (directions) this.#describe(directions);
  }

  /** @param {Directions} directions */
  #describe({ oneWay, arrow }) {
    const [tail, head] = arrow ?? ["A", "B"];
    const evidence = `${counted(oneWay, "edge")} ${oneWay === 1 ? "goes" : "go"} one way only`;
    this.root.classList.toggle("asks", oneWay > 0);
    this.#summary.textContent = oneWay ? `This file looks directed: ${evidence}.` : "Directions";
    this.#example.textContent = `Who follows whom, ${arrow ? "given that" : "if"} the file has ${tail} → ${head}?`;
    for (const { meaning, says } of this.#answers) meaning.textContent = says(tail, head);
  }
}
