// The dialog that shows what a file would give, and keeps it only when asked.
import { element, llna } from "../classic.js";
import { loadStylesheet } from "../stylesheet.js";
import { DirectionsView } from "./directions.js";
import { OptionsView } from "./options.js";
import { assumed, changed, counts, figure } from "./outcome.js";
import { ReadingsView } from "./readings.js";
import { copyToSend, fetchPreview, problemOf, store } from "./server.js";
import { TableView } from "./table.js";
import { WeightsView } from "./weights.js";

/** @import { Choices } from "./options.js" */
/** @import { Network, Options, Preview } from "./server.js" */

await loadStylesheet(new URL("preview.css", import.meta.url));

const LAYOUTS_WITHOUT_PAIRS = ["matrix", "two-mode", "adjacency-list", "edge-index", "sif", "metis"];

class PreviewDialog {
  #file;
  /** @type {Options | null} What the controls ask for, or null while an end is still to be marked. */
  #wanted = {};
  /** @type {Options} How the file is read. */
  #options = {};
  /** @type {Options | null} Those that the readings were last listed for. */
  #listed = null;
  /** What its edges mean. */
  #meaning = { direction: "", min_weight: "" };
  #isAsking = false;

  #title = element("h2", { id: "preview-title", tabIndex: -1, autofocus: true });
  #problem = element("p", { className: "problem", role: "alert" });
  #readings = new ReadingsView((options) => this.#read(options));
  #directions = new DirectionsView((direction) => this.#setMeaning({ direction }));
  #weights = new WeightsView((least) => this.#setMeaning({ min_weight: least }));
  #table = new TableView((patch) => (patch ? this.#read({ ...this.#options, ...patch }) : this.#awaitEnds()));
  #assumed = element("section", { className: "assumed notice" });
  #changed = element("section", { className: "changed note" });
  #fold;
  #counts = element("p", { className: "counts", role: "status" }, "Reading…");
  #drawing = element("div", { className: "drawing" });
  #cancel = element("button", { type: "button", onclick: () => this.#root.close() }, "Cancel");
  #keep = element("button", { className: "primary", disabled: true }, "Use this network");
  #body = element("div", { className: "body" });
  #root = element("dialog", { id: "preview" });

  /**
   * @param {File} file
   * @param {number} megabytes
   * @param {Choices} choices
   */
  constructor(file, megabytes, choices) {
    this.#file = copyToSend(file, megabytes);
    this.#fold = new OptionsView(choices, (name, value) => this.#setOption(name, value));
    this.#title.append(file.name);
    this.#table.show(null, false);
    const questions = [this.#readings.root, this.#directions.root, this.#weights.root];
    const parts = [this.#problem, ...questions, this.#table.root, this.#changed, this.#fold.root];
    this.#body.append(
      element("div", { className: "file" }, ...parts),
      element("div", { className: "network" }, this.#counts, this.#assumed, this.#drawing),
    );
    const footer = element("footer", {}, element("span", { className: "note" }, "Nothing is stored yet."));
    footer.append(this.#cancel, this.#keep);
    this.#root.append(element("form", { onsubmit: (event) => this.#submit(event) }, this.#title, this.#body, footer));
    this.#root.setAttribute("aria-labelledby", this.#title.id);
    this.#root.addEventListener("cancel", (event) => this.#cancel.disabled && event.preventDefault());
    this.#root.onclose = () => this.#root.remove();
    this.#root.onkeydown = (event) => this.#applyTyped(event);
  }

  open() {
    document.body.append(this.#root);
    this.#root.showModal();
    this.#read({});
  }

  /**
   * Enter in a text box applies that option, and must not keep a network that has not been shown.
   * @param {KeyboardEvent} event
   */
  #applyTyped(event) {
    const { key, target } = event;
    if (key !== "Enter" || !(target instanceof HTMLInputElement) || target.type !== "text") return;
    event.preventDefault();
    target.dispatchEvent(new Event("change"));
  }

  /**
   * @param {string} name
   * @param {string} value
   */
  #setOption(name, value) {
    if (value === (this.#options[name] ?? "")) return;
    const isOtherTable = name === "format" || name === "part"; // the columns were picked for the last one
    if (isOtherTable) this.#meaning.direction = "";
    this.#readings.keepOnly(); // their counts were for the old options
    this.#read({ ...this.#options, ...(isOtherTable && { columns: "", tie: "" }), [name]: value });
  }

  #awaitEnds() {
    this.#wanted = null;
    this.#keep.disabled = true;
    this.#showNetwork(null, "Mark End 1 and End 2 above the table.");
  }

  /** @param {Options} options */
  #read(options) {
    this.#options = options;
    this.#meaning.min_weight = ""; // another reading may have other weights
    this.#fold.show(options);
    this.#refresh();
  }

  /** @param {{direction?: string, min_weight?: string}} patch */
  #setMeaning(patch) {
    Object.assign(this.#meaning, patch);
    if (this.#wanted) this.#refresh();
  }

  /** Ask for one preview at a time, and show only that of the newest options. */
  async #refresh() {
    this.#wanted = { ...this.#options, ...this.#meaning };
    this.#keep.disabled = true;
    if (this.#isAsking) return;
    this.#isAsking = true;
    this.#root.ariaBusy = "true";
    let asked;
    while (this.#root.open && this.#wanted && this.#wanted !== asked) {
      asked = this.#wanted;
      const [options, preview] = [this.#options, await this.#ask(asked)];
      if (!this.#root.open || !this.#wanted) break;
      const isSliding = options === this.#options && asked.direction === this.#meaning.direction;
      if (this.#wanted === asked) this.#show(preview);
      else if (isSliding && preview.network) this.#showNetwork(preview.network, ""); // the counts follow a drag
    }
    this.#isAsking = false;
    this.#root.ariaBusy = "false";
  }

  /**
   * @param {Options} options
   * @returns {Promise<Preview>}
   */
  async #ask(options) {
    try {
      return await fetchPreview(await this.#file, options);
    } catch (error) {
      const nothing = { format: "", table: null, network: null, directions: null, weights: [], offers: [] };
      return { ...nothing, problem: problemOf(error) };
    }
  }

  /** @param {Preview} preview */
  #show(preview) {
    const { format, table, network, problem } = preview;
    const refusal = problem?.isQuestion ? null : problem;
    this.#problem.textContent = refusal?.message ?? "";
    if (this.#listed !== this.#options || problem?.isQuestion) this.#readings.show(preview, this.#options);
    this.#listed = this.#options;
    this.#directions.show(preview.directions, this.#meaning.direction);
    this.#weights.show(preview.weights, this.#meaning.min_weight);
    this.#table.show(table, !LAYOUTS_WITHOUT_PAIRS.includes(format));
    this.#fold.blame(refusal && !(table && ["columns", "tie"].includes(refusal.field)) ? refusal.field : "");
    this.#showNetwork(network, refusal ? "No network was read." : "Choose a reading to see its network.");
    const unanswered = problem ? this.#readings.root : this.#directions.isUnanswered && this.#directions.root;
    this.#keep.disabled = Boolean(unanswered);
    const nextStep = unanswered ? unanswered.querySelector("input") : this.#keep;
    if (document.activeElement === this.#title) nextStep?.focus();
  }

  /**
   * @param {Network | null} network
   * @param {string} otherwise What to say if there is none.
   */
  #showNetwork(network, otherwise) {
    this.#counts.replaceChildren(...(network ? counts(network) : [otherwise]));
    this.#drawing.replaceChildren(...(network ? [figure(network)] : []));
    this.#assumed.replaceChildren(...(network ? assumed(network) : []));
    this.#changed.replaceChildren(...(network ? changed(network) : []));
  }

  /** @param {SubmitEvent} event */
  async #submit(event) {
    event.preventDefault();
    this.#setStoring(true);
    try {
      const { token } = await store(await this.#file, { ...this.#options, ...this.#meaning });
      if (!this.#root.open) return;
      this.#root.close();
      llna.page.change({ kind: "file", network: token }, { run: "unasked" });
    } catch (error) {
      this.#setStoring(false);
      this.#problem.textContent = problemOf(error).message;
      this.#problem.scrollIntoView({ block: "nearest" });
      this.#keep.focus();
    }
  }

  /** @param {boolean} isStoring Cancel could no longer keep its promise then. */
  #setStoring(isStoring) {
    this.#keep.disabled = this.#cancel.disabled = this.#body.inert = isStoring;
    this.#root.ariaBusy = String(isStoring);
  }
}

function closePreview() {
  const dialog = document.getElementById("preview");
  if (!(dialog instanceof HTMLDialogElement)) return;
  dialog.close();
  dialog.remove();
}

window.addEventListener("popstate", closePreview, true); // Back may lead to a page that takes no network

/**
 * Show a file, in place of any other.
 * @param {File} file
 * @param {number} megabytes The server's limit.
 * @param {Choices} choices
 */
export function openPreview(file, megabytes, choices) {
  closePreview();
  new PreviewDialog(file, megabytes, choices).open();
}
