// Taking a network file from the upload button, or from a drop on the page.
import { element, llna } from "../classic.js";

const NOT_LOADED = "The preview did not load. Reload the page, and choose the file again.";

const uploadButton = () => document.getElementById("upload");

/** @param {File | undefined} file */
async function take(file) {
  if (!file) return;
  try {
    if (await (await import("./results.js")).openResult(file)) return;
  } catch (error) {
    return llna.toast(error instanceof Error ? error.message : NOT_LOADED);
  }
  const preview = await import("./dialog.js").catch(() => llna.toast(NOT_LOADED));
  const { megabytes, choices } = uploadButton()?.dataset ?? {};
  if (preview && choices) preview.openPreview(file, Number(megabytes), JSON.parse(choices));
}

/** @param {DragEvent} event */
const isFileDrag = (event) => Boolean(event.dataTransfer?.types.includes("Files") && uploadButton());

/** @param {File | undefined} file */
async function reopen(file) {
  try {
    if (!file || (await (await import("./results.js")).openResult(file))) return;
    llna.toast(`${file.name} is not one of llna's JSON exports. A network is opened with "Upload a network…".`);
  } catch (error) {
    llna.toast(error instanceof Error ? error.message : NOT_LOADED);
  }
}

/**
 * @param {(file: File | undefined) => void} use
 * @param {string} accept
 */
function chooseFile(use, accept = "") {
  const picker = element("input", { type: "file", accept });
  picker.onchange = () => use(picker.files?.[0]);
  picker.click();
}

export function listenForFiles() {
  llna.onClick("#upload", () => chooseFile(take));
  llna.onClick("#open-export", () => chooseFile(reopen, ".json,application/json"));
  document.addEventListener("dragover", (event) => isFileDrag(event) && event.preventDefault());
  document.addEventListener("drop", (event) => {
    if (!isFileDrag(event) || event.defaultPrevented) return;
    event.preventDefault();
    take(event.dataTransfer?.files[0]);
  });
}
