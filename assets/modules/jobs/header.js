// The browser's jobs in the header of every page, and their link with the page's own run bar.
import { element, llna } from "../classic.js";
import { cancel, forget, isUnderWay, isWorthShowing, keepPolling, report, track, trackedJobs } from "./tracking.js";

/** @import {Job, Status} from "./tracking.js" */

/** @param {Status} status */
function inBrief({ state, done = 0, wait = 0 }) {
  if (state === "running") return `${Math.floor(100 * done)}%`;
  if (state === "queued") return `waits ${llna.job.roughly(wait)}`;
  return { done: "ready", failed: "failed" }[state] ?? "ended";
}

/** @param {string} key */
function newEntry(key) {
  const onclick = () => (key === llna.job.key ? document.getElementById("cancel")?.click() : cancel(key));
  const link = element("a", {});
  link.onclick = (event) => {
    if (event.ctrlKey || event.metaKey || link.pathname === location.pathname) return;
    event.preventDefault();
    llna.setProps("navigator", { href: link.href });
  };
  return element("span", { id: `job-${key}` }, link, element("button", { className: "quiet", onclick }));
}

/**
 * @param {HTMLElement} entry
 * @param {Job} job
 */
function describe(entry, job) {
  const [link, button] = entry.children;
  const action = isUnderWay(job) ? "Cancel" : "Dismiss";
  Object.assign(link, { href: job.link, title: job.status.message || `Open ${job.title}` });
  link.textContent = `${job.title}: ${inBrief(job.status)}`;
  const label = `${action} ${job.title}`;
  Object.assign(button, { textContent: action, ariaLabel: label, title: label });
  entry.className = job.status.state;
  entry.style.setProperty("--done", `${100 * (job.status.done ?? 0)}%`);
}

/** Entries are changed in place, so that a click or the keyboard's focus survives the next poll. */
function show() {
  const list = document.getElementById("jobs");
  if (!list) return;
  const jobs = Object.entries(trackedJobs()).filter(([, job]) => isWorthShowing(job));
  for (const entry of [...list.children]) if (!jobs.some(([key]) => entry.id === `job-${key}`)) entry.remove();
  for (const [key, job] of jobs) {
    describe(document.getElementById(`job-${key}`) ?? list.appendChild(newEntry(key)), job);
  }
}

export function showJobs() {
  const isTracked = (/** @type {string} */ key) => isUnderWay(trackedJobs()[key]);
  llna.job.elsewhere = { track, report, forget, cancel, isTracked, show };
  document.addEventListener("llna-jobs", show);
  window.addEventListener("storage", () => {
    show();
    keepPolling();
  });
  keepPolling();
}
