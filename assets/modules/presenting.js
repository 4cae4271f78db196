// Present: large type and a full screen. It belongs to the tab, so it outlasts a reload and stays out of links.
import { llna } from "./classic.js";

const STORAGE_KEY = "llna-presenting";

const root = document.documentElement;
let isLeaving = false;

function wasPresenting() {
  try {
    return sessionStorage.getItem(STORAGE_KEY) === "true";
  } catch {
    return false;
  }
}

/** @param {boolean} wanted */
function present(wanted) {
  if (root.classList.contains("presenting") === wanted) return;
  root.classList.toggle("presenting", wanted);
  root.classList.remove("unfolded");
  try {
    sessionStorage.setItem(STORAGE_KEY, String(wanted));
  } catch {
    // It then lasts as long as this page load.
  }
  if (wanted) root.requestFullscreen?.().catch(() => {}); // large type is still of use in a window
  else if (document.fullscreenElement) document.exitFullscreen();
  llna.page.ask();
}

export function offerPresenting() {
  root.classList.toggle("presenting", wasPresenting() && !root.classList.contains("embedded"));
  llna.onClick("#present", () => present(!root.classList.contains("presenting")));
  window.addEventListener("beforeunload", () => (isLeaving = true)); // a reload ends the full screen too
  window.addEventListener("pageshow", () => (isLeaving = false));
  document.addEventListener("fullscreenchange", () => document.fullscreenElement || isLeaving || present(false));
}
