// A card's download menu: the figure's title and size, and saving a Plotly figure with them.
import { element, llna } from "./classic.js";

/** @typedef {{title: string, width: number, height: number}} Options */
/** @typedef {{data: object[], layout: {showlegend?: boolean, margin: {t: number}}}} Figure */
/** @typedef {Element & Figure & {forDownload?: (size: object) => Figure}} Plot It may show more than Plotly draws. */

const [SMALLEST, LARGEST] = [200, 4000];
const [LEAST_WIDTH, LEAST_HEIGHT] = [640, 400]; // unless the user says otherwise
const PNG_SCALE = 3;
const [TITLE_CHARACTER_PIXELS, TITLE_LINE_PIXELS] = [7, 17];
const LABELS = { title: "Title", width: "Width", height: "Height" };

/** @param {Element} part */
const cardOf = (part) => /** @type {HTMLElement} */ (part.closest(".card"));

/** @param {Element} part */
const plotOf = (part) => /** @type {Plot | null} */ (cardOf(part).querySelector(".js-plotly-plot"));

/** @param {Figure} figure A legend lies between the title and the plot. */
const roomForTitle = ({ layout }) => (layout.showlegend === false ? 26 : 52);

/**
 * @param {Element} menu
 * @returns {Options}
 */
function usualOptions(menu) {
  const picture = menu.querySelector("[data-of]")?.getAttribute("data-of");
  if (picture) {
    const [width, height] = llna.watch.downloadSizes[picture];
    return { title: "", width, height };
  }
  const plot = plotOf(menu);
  const title = cardOf(menu).dataset.subject || (llna.page.isOpen() && llna.page.shown?.selection) || "";
  const room = title && plot ? roomForTitle(plot) : 0;
  const [width, height] = [plot?.clientWidth ?? 0, plot?.clientHeight ?? 0];
  return { title, width: Math.max(width, LEAST_WIDTH), height: Math.max(height, LEAST_HEIGHT) + room };
}

/**
 * Give a menu its boxes. Those that the user has not changed follow the figure.
 * @param {Element} menu
 */
function fill(menu) {
  const slot = /** @type {HTMLElement} */ (menu.querySelector(".figure-options"));
  const owner = location.pathname + cardOf(menu).dataset.name; // Dash may hand one element on to another figure
  if (slot.dataset.owner !== owner) {
    slot.dataset.owner = owner;
    const box = (/** @type {string} */ name) => element("input", { name, inputMode: name === "title" ? "text" : "numeric" });
    slot.replaceChildren(...Object.entries(LABELS).map(([name, label]) => element("label", {}, label, box(name))));
    if (menu.querySelector(".formats > :nth-child(3)")) slot.append(element("p", { className: "note" }, "These are for SVG and PNG."));
  }
  const usual = usualOptions(menu);
  for (const box of slot.querySelectorAll("input")) {
    const isChanged = box.value !== box.defaultValue;
    box.defaultValue = String(usual[/** @type {keyof Options} */ (box.name)]);
    if (!isChanged) box.value = box.defaultValue;
  }
  return [...slot.querySelectorAll("input")];
}

/**
 * @param {HTMLElement} button
 * @returns {Options}
 */
function chosenOptions(button) {
  const [title, ...sides] = fill(/** @type {Element} */ (button.closest(".menu")));
  const [width, height] = sides.map(({ name, value }) => {
    const pixels = Number(value);
    if (Number.isInteger(pixels) && pixels >= SMALLEST && pixels <= LARGEST) return pixels;
    throw new Error(`The ${name} must be a whole number of pixels from ${SMALLEST} to ${LARGEST}, not "${value}".`);
  });
  return { title: wrapped(title.value, width), width, height };
}

/**
 * Break a title into lines that fit a picture's width.
 * @param {string} title
 * @param {number} width
 */
function wrapped(title, width) {
  const longest = Math.floor(width / TITLE_CHARACTER_PIXELS);
  const lines = title.trim().match(new RegExp(`\\S.{0,${longest - 1}}(?=\\s|$)|\\S{${longest}}`, "gu")) ?? [];
  return lines.map((line) => line.trim()).join("\n");
}

/** @param {HTMLElement} button */
async function savePlot(button) {
  const [plot, format] = [plotOf(button), button.dataset.save];
  if (!plot) throw new Error("There is no figure yet.");
  const { title, ...size } = chosenOptions(button);
  const moreLines = title.split("\n").length - 1;
  const room = title ? roomForTitle(plot) + TITLE_LINE_PIXELS * moreLines : 0;
  const { data, layout } = plot.forDownload?.({ ...size, height: size.height - room }) ?? plot;
  const text = title.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;"); // Plotly reads markup
  const heading = {
    title: { text: text.replaceAll("\n", "<br>"), font: { size: 13 }, x: 0.01, y: 1, yanchor: "top", pad: { t: moreLines ? 17 : 6 } },
    margin: { ...layout.margin, t: layout.margin.t + room },
  };
  const figure = { data, layout: { ...layout, ...size, ...(title ? heading : {}), paper_bgcolor: "white" } };
  const image = await Reflect.get(window, "Plotly").toImage(figure, { format, ...size, scale: format === "png" ? PNG_SCALE : 1 });
  const stem = (llna.page.isOpen() && llna.page.shown?.file) || "llna";
  llna.save(image, `${stem}-${cardOf(button).dataset.name}.${format}`);
}

export function offerDownloads() {
  llna.figureOptions = chosenOptions;
  llna.onClick(".downloads > summary", (summary) => fill(/** @type {Element} */ (summary.parentElement)));
  llna.onClick("[data-save]", (button) => savePlot(button).catch((error) => llna.toast(error.message)));
}
