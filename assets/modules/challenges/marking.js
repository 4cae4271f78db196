// The teacher's table. What is pasted goes to the server in one request, and into no address or storage.
import { element, llna } from "../classic.js";
import { ask } from "./asking.js";

/** @typedef {{line: number, name: string, result: string, moves: number | null, detail: string}} Row */
/** @typedef {{title: string, task: string, summary: string, rows: Row[], csv: string}} Marks */

const BOXES = ["challenge", "solutions"];
const COLUMNS = ["Line", "Name", "Result", "Moves", "What happens"];
const BYTE_ORDER_MARK = "\ufeff"; // it makes Excel read names as UTF-8

/** @type {Record<string, string>} It outlasts a visit to another page, but not the tab or a reload. */
const typed = {};

const part = (/** @type {string} */ name) => /** @type {HTMLElement} */ (document.getElementById(`mark-${name}`));
const box = (/** @type {string} */ name) => /** @type {HTMLTextAreaElement} */ (part(name));

/** @param {Marks} marks */
function tableOf({ title, task, rows }) {
  const head = element("tr", {}, ...COLUMNS.map((text) => element("th", { scope: "col" }, text)));
  const body = rows.map(({ line, name, result, moves, detail }) => {
    const cells = [line, name, result, moves ?? "", detail].map((value) => element("td", {}, String(value)));
    return element("tr", { className: result === "solved" ? "marked" : "" }, ...cells);
  });
  const caption = element("caption", {}, element("strong", {}, title), ` · ${task}`);
  const table = element("table", {}, caption, element("thead", {}, head), element("tbody", {}, ...body));
  return element("div", { className: "table", tabIndex: 0 }, table);
}

/** @returns {Promise<Marks | null>} */
async function check() {
  const root = /** @type {HTMLElement} */ (part("table").parentElement);
  root.ariaBusy = "true";
  const reply = await ask("mark/check", Object.fromEntries(BOXES.map((name) => [name, box(name).value])));
  if (!root.isConnected) return null;
  const faulty = reply.problem && (reply.field === "challenge" ? "challenge" : "solutions");
  for (const name of BOXES) part(`${name}-error`).textContent = name === faulty ? reply.problem : "";
  part("summary").replaceChildren(...(faulty ? [] : [element("p", {}, reply.summary)]));
  part("table").replaceChildren(...(faulty ? [] : [tableOf(reply)]));
  if (!faulty) part("summary").scrollIntoView({ block: "center" });
  root.ariaBusy = "false";
  return faulty ? null : reply;
}

/** It checks again, so that the file is for what the boxes hold now. */
async function download() {
  const marks = await check();
  if (marks) llna.save(new Blob([BYTE_ORDER_MARK, marks.csv], { type: "text/csv" }), "llna-solutions.csv");
}

export function mount() {
  const { query } = llna;
  query.read();
  const link = location.origin + llna.address("challenge") + query.spell(query.values) + query.fragmentOf(query.values);
  for (const name of BOXES) {
    box(name).value = typed[name] ?? "";
    box(name).oninput = () => (typed[name] = box(name).value);
  }
  if (query.values.goal) box("challenge").value = link;
  part("check").onclick = check;
  part("csv").onclick = download;
}
