// A slider that stands beside what it changes. The server describes it in `data-slider`, or leaves that empty.
import { element, llna } from "./classic.js";
import { followAttribute } from "./following.js";

/**
 * @typedef {object} Slider
 * @property {string} key The setting.
 * @property {string} label
 * @property {number[]} stops
 * @property {number} stop The one nearest to the setting.
 * @property {string} reading
 * @property {string[]} ends Words for its two ends, if any.
 * @property {Record<string, string>} also Other settings that a move makes.
 */

/** @param {HTMLElement} slot */
function build(slot) {
  const input = element("input", { type: "range" });
  input.oninput = () => {
    /** @type {Slider} */
    const { key, stops, also } = JSON.parse(slot.dataset.slider ?? "");
    llna.page.change({ ...also, [key]: stops[input.valueAsNumber] }, { gesture: true });
  };
  slot.replaceChildren(element("span"), input, element("span"), element("output", { ariaLive: "off" }));
  return input;
}

/**
 * @param {HTMLElement} slot
 * @param {string} description
 */
function show(slot, description) {
  if (!description) return slot.replaceChildren();
  /** @type {Slider} */
  const { key, label, stops, stop, reading, ends } = JSON.parse(description);
  const input = slot.querySelector("input") ?? build(slot);
  const isAhead = input.ariaLabel && llna.query.values[key] === String(stops[input.valueAsNumber]) && input.matches(":focus");
  Object.assign(input, { max: stops.length - 1, ariaLabel: label, ariaValueText: reading });
  if (!isAhead) input.valueAsNumber = stop; // in a drag, the answer is for an earlier place
  slot.querySelectorAll("span").forEach((end, side) => (end.textContent = ends[side] ?? ""));
  /** @type {Element} */ (slot.lastChild).textContent = reading;
}

export const offerSliders = () => followAttribute("data-slider", show);
