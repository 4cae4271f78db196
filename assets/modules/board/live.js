// A small board that plays by itself. It follows its `data-board`, and takes another start when a run ends.
import { llna } from "../classic.js";
import { followAttribute } from "../following.js";
import { Painter } from "./painter.js";

/** @import {Network, Run, Scene} from "./types.js" */

const STEP_MS = 170; // a rule that blinks then flashes less than three times a second
const REST_MS = 1500; // at the end of a run
const BETWEEN_REQUESTS_MS = 200; // a drag must leave the server to the figures
const RETRY_MS = 2000;
const STARTS = 4; // they take turns, so that a board whose runs end soon stops asking for more
const STEPS_OF_A_CYCLE = 8;
const LONGEST_RUN = 1000;
const STILL_STEP = 10; // what a paused board shows, as the start alone says nothing of the rule

const reducedMotion = matchMedia("(prefers-reduced-motion: reduce)");
const pause = (/** @type {number} */ milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

/**
 * @param {Run} run
 * @param {number} step
 */
function hasEnded(run, step) {
  const cycle = run.cycles.at(step);
  return cycle?.until === Infinity && step >= cycle.announced + (cycle.period > 1 ? STEPS_OF_A_CYCLE : 0);
}

/**
 * @param {Run} run
 * @param {number} step
 */
async function loadUpTo(run, step) {
  if (!run.frame(step)) await run.load(run.chunkOf(step));
  await run.cycles.catchUp();
}

class LiveBoard {
  #root;
  #painter;
  #wanted = "";
  #described = "";
  #isAsking = false;
  #isInView = false;
  #isPlaying = !reducedMotion.matches;
  #remark = "";
  /** @type {Network | null} */
  #network = null;
  /** @type {Run[]} The one that is on comes first. */
  #runs = [];
  #step = 0;

  /** @param {HTMLElement} root */
  constructor(root) {
    this.#root = root;
    this.#painter = new Painter(/** @type {HTMLCanvasElement} */ (root.querySelector("canvas")), () => this.#draw());
    this.#part("pause").onclick = () => this.#play(!this.#isPlaying);
    this.#play(this.#isPlaying);
    new IntersectionObserver((changes) => {
      this.#isInView = changes.at(-1)?.isIntersecting ?? false;
      this.#ask();
    }).observe(this.#part("surface"));
    this.#keepPlaying();
  }

  /** @param {string} settings As JSON. */
  show(settings) {
    this.#wanted = settings;
    this.#ask();
  }

  /** @param {string} name */
  #part(name) {
    return /** @type {HTMLElement} */ (this.#root.querySelector(`.board-${name}`));
  }

  /** @param {boolean} wanted */
  #play(wanted) {
    this.#isPlaying = wanted;
    this.#part("pause").textContent = wanted ? "Pause" : "Play";
  }

  async #ask() {
    if (this.#isAsking) return;
    this.#isAsking = true;
    while (this.#isInView && this.#root.isConnected && this.#wanted !== this.#described) {
      const settings = this.#wanted;
      this.#root.ariaBusy = "true";
      const isDone = await this.#describe(settings).catch(() => false);
      if (isDone) this.#described = settings;
      this.#root.ariaBusy = String(this.#wanted !== this.#described);
      await pause(isDone ? BETWEEN_REQUESTS_MS : RETRY_MS * (1 + Math.random()));
    }
    this.#isAsking = false;
  }

  /**
   * Take up the run of some settings, and return whether the server had time for it.
   * @param {string} settings
   */
  async #describe(settings) {
    const reply = await llna.watch.post("board", { settings: JSON.parse(settings), has: this.#network?.key });
    /** @type {{isBusy?: boolean, problem?: string, scene: Scene, picture: object | null, remark: string}} */
    const { isBusy, problem, scene, picture, remark } = await reply.json();
    if (isBusy || problem) {
      this.#runs = [];
      this.#painter.clear();
      this.#part("status").textContent = problem ?? "The board starts when the server has room.";
      return !isBusy;
    }
    const run = new llna.watch.Run(scene);
    await loadUpTo(run, STILL_STEP);
    if (picture) this.#network = new llna.watch.Network(scene.networkKey, picture);
    [this.#runs, this.#remark, this.#step] = [[run], remark, 0];
    while (!this.#isPlaying && this.#step < Math.min(STILL_STEP, run.lastKnown) && !hasEnded(run, this.#step)) this.#step++;
    this.#draw();
    return true;
  }

  async #keepPlaying() {
    while (this.#root.isConnected) {
      await pause(STEP_MS);
      const isWatched = this.#isPlaying && this.#isInView && !document.hidden && this.#runs.length;
      if (isWatched) await this.#advance().catch(() => pause(RETRY_MS));
    }
  }

  async #advance() {
    const [runs, step] = [this.#runs, this.#step];
    const isOver = hasEnded(runs[0], step) || step === LONGEST_RUN;
    if (isOver) for (let rest = 0; rest < REST_MS && runs === this.#runs; rest += STEP_MS) await pause(STEP_MS);
    if (runs !== this.#runs) return;
    const [next, nextStep] = isOver ? [withNextStart(runs), 0] : [runs, step + 1];
    await loadUpTo(next[0], nextStep);
    if (runs !== this.#runs || !this.#isPlaying) return;
    [this.#runs, this.#step] = [next, nextStep];
    this.#draw();
  }

  #draw() {
    const [[run], step] = [this.#runs, this.#step];
    const frame = run?.frame(step);
    if (!frame || !this.#network) return;
    this.#painter.paint(this.#network, run.scene, frame);
    const alive = `${Math.round((100 * run.live[step]) / run.scene.nodes)}% alive`;
    const status = run.cycles.at(step) ? llna.watch.verdict(run, step, "state")[0] : `Step ${step}: ${alive}`;
    const text = this.#part("status");
    // In place: a new node would wake everything that observes the page.
    /** @type {Text} */ (text.firstChild ?? text.appendChild(new Text())).data = `${status}. ${this.#remark}`.trim();
    Object.assign(this.#root.dataset, { step, start: run.scene.settings.start });
  }
}

/** @param {Run[]} runs */
function withNextStart([run, ...others]) {
  const { scene } = run;
  if (others.length + 1 >= STARTS || !scene.hasRandomStart) return [...others, run];
  const settings = { ...scene.settings, start: String(Number(scene.settings.start) + 1) };
  return [new llna.watch.Run({ ...scene, settings }), ...others, run];
}

export function playBoards() {
  /** @type {WeakMap<Element, LiveBoard>} */
  const boards = new WeakMap();
  followAttribute("data-board", (root, settings) => {
    if (!boards.has(root)) boards.set(root, new LiveBoard(root));
    if (settings) boards.get(root)?.show(settings);
  });
}
