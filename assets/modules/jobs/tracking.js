// The jobs that this browser has under way. They outlive the page that started them, and all tabs share the list.
import { llna } from "../classic.js";

/** @typedef {{state: string, message?: string, done?: number, wait?: number}} Status */
/** @typedef {{title: string, link: string, started: number, status: Status}} Job */
/** @typedef {Record<string, Job>} Jobs By key. */

const POLL_MS = 1000;
const FORGOTTEN_AFTER_MS = 24 * 3600 * 1000;
const PREFIX = document.documentElement.dataset.prefix;
// Servers behind one proxy share the storage, and each would call the others' jobs ended.
const STORAGE_KEY = PREFIX === "/" ? "llna-jobs" : `llna-jobs:${PREFIX}`;

/** @type {Jobs} Stands in for the storage where the browser denies it. */
let unstored = {};
let isPolling = false;

/** @param {Job | undefined} job */
export const isUnderWay = (job) => ["queued", "running"].includes(job?.status.state ?? "");

/** @param {Job} job A quick one would only flicker. */
export const isWorthShowing = (job) => Date.now() - job.started > POLL_MS || job.status.state === "failed";

/** @returns {Jobs} */
export function trackedJobs() {
  try {
    return JSON.parse(localStorage.getItem(STORAGE_KEY) ?? "{}");
  } catch {
    return unstored;
  }
}

/** @param {(jobs: Jobs) => unknown} change */
function edit(change) {
  const jobs = trackedJobs();
  change(jobs);
  const recent = Object.entries(jobs).filter(([, job]) => Date.now() - job.started < FORGOTTEN_AFTER_MS);
  unstored = Object.fromEntries(recent);
  try {
    localStorage.setItem(STORAGE_KEY, JSON.stringify(unstored));
  } catch {
    // The list then lasts as long as this page load.
  }
  document.dispatchEvent(new Event("llna-jobs"));
}

/**
 * @param {string} key
 * @param {Omit<Job, "started">} job
 */
export function track(key, job) {
  edit((jobs) => (jobs[key] = { ...job, started: isUnderWay(jobs[key]) ? jobs[key].started : Date.now() }));
  keepPolling();
}

/**
 * @param {string} key
 * @param {Status} status
 */
export function report(key, status) {
  const job = trackedJobs()[key];
  if (!isUnderWay(job)) return;
  if (status.state === "done" && !isWorthShowing(job)) forget(key);
  else edit((jobs) => (jobs[key].status = status));
}

/** @param {string} key */
export function forget(key) {
  if (key in trackedJobs()) edit((jobs) => delete jobs[key]);
}

/** @param {string} key */
export function cancel(key) {
  forget(key);
  llna.fetch(`jobs/${key}`, { method: "DELETE" }).catch(() => {}); // unheard of, it is dropped anyway
}

/** Ask after the jobs for as long as any is under way, which also keeps them alive. */
export async function keepPolling() {
  if (isPolling) return;
  isPolling = true;
  while (Object.values(trackedJobs()).some(isUnderWay)) {
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
    await refresh().catch(() => {}); // the next poll may get through
  }
  isPolling = false;
}

async function refresh() {
  const asked = Object.keys(trackedJobs()).filter((key) => isUnderWay(trackedJobs()[key]) && key !== llna.job.key);
  if (!asked.length) return;
  /** @type {Record<string, Status>} */
  const statuses = await (await llna.fetch("jobs", { signal: AbortSignal.timeout(10 * POLL_MS) })).json();
  for (const key of asked) report(key, statuses[key] ?? { state: "gone" });
}
