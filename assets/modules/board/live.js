// A small board that plays by itself. It follows its `data-board`, and takes another start when a run ends.
import { llna } from "../classic.js";
import { followAttribute } from "../following.js";
import { Painter } from "./painter.js";

/** @import {Network, Run, Scene} from "./types.js" */
/** @typedef {{steps: number, frames: string}} Opening */
/** @typedef {{problem?: string, scene: Scene, opening: Opening, remark: string}} Described See pages/watch/board.py. */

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
 * Return a run of which only the opening is known.
 * @param {Scene} scene
 * @param {Opening} opening
 */
async function openingRun(scene, { steps, frames }) {
  const run = new llna.watch.Run({ ...scene, limits: { ...scene.limits, chunkSteps: steps } });
  run.take(0, steps, llna.fromBase64(frames, Uint8Array).buffer);
  await run.cycles.catchUp();
  return run;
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
  /** @type {Described | null} */
  #described = null;
  #isFetching = false;
  #isInView = false;
  #isPlaying = !reducedMotion.matches;
  /** @type {Network | null} */
  #network = null;
  /** @type {Run[]} The one that is on comes first. */
  #runs = [];
  /** @type {Run | null} */
  #opening = null;
  #step = 0;

  /** @param {HTMLElement} root */
  constructor(root) {
    this.#root = root;
    this.#painter = new Painter(/** @type {HTMLCanvasElement} */ (root.querySelector("canvas")), () => this.#draw());
    this.#part("pause").onclick = () => this.#play(!this.#isPlaying);
    this.#play(this.#isPlaying);
    new IntersectionObserver((changes) => {
      this.#isInView = changes.at(-1)?.isIntersecting ?? false;
      this.#fetchPicture();
    }).observe(this.#part("surface"));
    this.#keepPlaying();
  }

  /** @param {Described} described */
  async show(described) {
    this.#described = described;
    const { problem, scene, opening } = described;
    const run = problem ? null : await openingRun(scene, opening);
    if (this.#described !== described) return;
    [this.#runs, this.#opening, this.#step] = [run ? [run] : [], run, 0];
    if (!run) {
      this.#painter.clear();
      return this.#say(problem ?? "");
    }
    while (!this.#isPlaying && this.#step < STILL_STEP && !hasEnded(run, this.#step)) this.#step++;
    this.#draw();
    this.#fetchPicture();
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

  /** @param {string} text In place: a new node would wake everything that observes the page. */
  #say(text) {
    const status = this.#part("status");
    /** @type {Text} */ (status.firstChild ?? status.appendChild(new Text())).data = text;
  }

  get #lacksPicture() {
    return this.#runs.length > 0 && this.#network?.key !== this.#runs[0].scene.networkKey;
  }

  async #fetchPicture() {
    if (this.#isFetching) return;
    this.#isFetching = true;
    while (this.#isInView && this.#root.isConnected && this.#lacksPicture) {
      const { settings, networkKey } = this.#runs[0].scene;
      const picture = await llna.watch.post("board", { settings }).then((reply) => reply.json()).catch(() => null);
      const hasCome = picture && !picture.isBusy;
      if (hasCome) this.#network = new llna.watch.Network(networkKey, picture);
      else this.#say("The board goes on when the server has room.");
      this.#draw();
      await pause(hasCome ? BETWEEN_REQUESTS_MS : RETRY_MS * (1 + Math.random()));
    }
    this.#isFetching = false;
  }

  async #keepPlaying() {
    while (this.#root.isConnected) {
      await pause(STEP_MS);
      const isWatched = this.#isPlaying && this.#isInView && !document.hidden && this.#runs.length && !this.#lacksPicture;
      if (isWatched) await this.#advance().catch(() => pause(RETRY_MS));
    }
  }

  async #advance() {
    const [runs, step] = [this.#runs, this.#step];
    const isOver = hasEnded(runs[0], step) || step === LONGEST_RUN;
    if (isOver) for (let rest = 0; rest < REST_MS && runs === this.#runs; rest += STEP_MS) await pause(STEP_MS);
    if (runs !== this.#runs || !this.#described) return;
    const { scene } = this.#described;
    const [next, nextStep] = isOver ? [withNextStart(scene, runs), 0] : [[...runs], step + 1];
    if (next[0] === this.#opening && !next[0].frame(nextStep)) next[0] = new llna.watch.Run(scene); // in longer chunks
    await loadUpTo(next[0], nextStep);
    if (runs !== this.#runs || !this.#isPlaying) return;
    [this.#runs, this.#step] = [next, nextStep];
    this.#draw();
  }

  #draw() {
    const [[run], step] = [this.#runs, this.#step];
    const frame = run?.frame(step);
    if (!frame || !this.#network || this.#lacksPicture) return;
    this.#painter.paint(this.#network, run.scene, frame);
    const alive = `${Math.round((100 * run.live[step]) / run.scene.nodes)}% alive`;
    const status = run.cycles.at(step) ? llna.watch.verdict(run, step, "state")[0] : `Step ${step}: ${alive}`;
    this.#say(`${status}. ${this.#described?.remark}`.trim());
    Object.assign(this.#root.dataset, { step, start: run.scene.settings.start });
  }
}

/**
 * @param {Scene} scene That of the first start.
 * @param {Run[]} runs
 */
function withNextStart(scene, [run, ...others]) {
  if (others.length + 1 >= STARTS || !scene.hasRandomStart) return [...others, run];
  const settings = { ...scene.settings, start: String(Number(run.scene.settings.start) + 1) };
  return [new llna.watch.Run({ ...scene, settings }), ...others, run];
}

export function playBoards() {
  /** @type {WeakMap<Element, LiveBoard>} */
  const boards = new WeakMap();
  followAttribute("data-board", (root, described) => {
    if (!boards.has(root)) boards.set(root, new LiveBoard(root));
    if (described) boards.get(root)?.show(JSON.parse(described));
  });
}
