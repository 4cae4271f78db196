// Choosing edges by their weight, with a slider and a number. An empty number keeps them all.
import { element } from "../classic.js";

/** @param {number} weight */
const short = (weight) => String(Number(weight.toPrecision(6))).replace("-", "−");

export class WeightsView {
  #slider = element("input", { type: "range", min: "0", ariaLabel: "Slider for the least weight" });
  #box = element("input", { id: "preview-min_weight", placeholder: "any", spellcheck: false, autocomplete: "off" });
  #note = element("p", { className: "note" });
  root = element("div", { className: "weights", hidden: true });
  /** @type {number[]} */
  #stops = [];
  #least = "";

  /** @param {(least: string) => void} onChange */
  constructor(onChange) {
    const take = () => {
      if (this.#box.value.trim() === this.#least) return;
      this.#least = this.#box.value.trim();
      onChange(this.#least);
    };
    this.#box.onchange = take;
    this.#slider.oninput = () => {
      const stop = this.#slider.valueAsNumber;
      this.#box.value = this.#slider.ariaValueText = stop ? String(this.#stops[stop]) : "";
      take();
    };
    const label = element("label", { htmlFor: this.#box.id }, "Least weight");
    this.root.append(label, this.#slider, this.#box, this.#note);
  }

  /**
   * @param {number[]} stops
   * @param {string} least
   */
  show(stops, least) {
    if (stops.length || !least) this.#stops = stops; // a number that is refused leaves the slider as it was
    if (least !== this.#least) this.#box.value = this.#least = least;
    this.root.hidden = this.#stops.length < 2 && !least;
    if (!this.#stops.length) return;
    const typed = least ? Number(least.replace(",", ".")) : -Infinity;
    this.#slider.max = String(this.#stops.length - 1);
    this.#slider.valueAsNumber = Math.max(this.#stops.findLastIndex((stop) => stop <= typed), 0);
    this.#slider.ariaValueText = least || "any";
    const range = `${short(this.#stops[0])} to ${short(this.#stops[this.#stops.length - 1])}`;
    const hasNegative = Math.max(this.#stops[0], typed) < 0;
    const effect = `Lighter edges are dropped, and the rest count alike${hasNegative ? ", even the negative ones" : ""}.`;
    this.#note.textContent = `The weights run from ${range}. ${effect}`;
    this.#note.classList.toggle("signed", hasNegative);
  }
}
