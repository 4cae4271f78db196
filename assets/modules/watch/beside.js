// A kept rule's run beside the selected one. It has no clock of its own: it shows the player's step.
import { Painter } from "../board/painter.js";
import { llna } from "../classic.js";

/** @import {Run, Scene} from "../board/types.js" */

const RETRY_MS = 2000;

/** @type {Scene | null} */
let scene = null;
/** @type {Run | null} */
let fetching = null;
/** @type {{canvas: HTMLElement, painter: Painter} | null} */
let stage = null;
let failure = "";

/** @param {Run} run */
async function fetchWhatIsMissing(run) {
  const { player } = llna.watch;
  if (fetching === run || run.wantedChunk(player.step) === null) return;
  fetching = run;
  try {
    for (let chunk; beside.run === run && (chunk = run.wantedChunk(player.step)) !== null; player.refresh()) {
      await run.load(chunk);
      await run.cycles.catchUp();
      run.dropChunksFarFrom(player.step);
      failure = "";
    }
  } catch (error) {
    failure = error instanceof Error ? error.message : "It could not be fetched.";
    player.refresh();
    await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
  }
  if (fetching === run) fetching = null;
  player.refresh();
}

/** @param {Scene | null} wanted */
function follow(wanted) {
  const { part } = llna.watch;
  part("player").classList.toggle("paired", Boolean(wanted));
  if (wanted === scene) return;
  [scene, failure] = [wanted, ""];
  beside.run = wanted && (beside.run?.changedTo(wanted) ?? new llna.watch.Run(wanted));
}

function draw() {
  const { part, player, say, verdict } = llna.watch;
  follow(player.scene?.beside ?? null);
  const [{ run }, { network, step }, canvas] = [beside, player, /** @type {HTMLCanvasElement} */ (part("other"))];
  if (!run || !scene) return;
  if (stage?.canvas !== canvas) stage = { canvas, painter: new Painter(canvas, player.refresh) };
  fetchWhatIsMissing(run);
  const frame = network?.key === scene.networkKey && run.frame(step);
  say("other-caption", scene.caption);
  if (!frame || !network) return say("other-verdict", failure || "Catching up…");
  const sheet = stage.painter.paint(network, scene, frame);
  if (sheet) network.drawNames(sheet.pen, sheet.side, sheet.colours);
  say("other-verdict", verdict(run, step, "state")[0]);
  say("other-count", `${run.live[step].toLocaleString("en")} of ${scene.nodes.toLocaleString("en")} alive`);
}

export const beside = {
  /** @type {Run | null} */
  run: null,
  draw,
  /** @param {number} step */
  isBehind: (step) => Boolean(beside.run && !failure && !beside.run.frame(step)),
};
