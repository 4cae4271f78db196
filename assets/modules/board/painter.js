// Drawing a network's states on a square canvas that fills its parent, in the page's colours.
import { element, llna } from "../classic.js";

/** @import {Colours, Frame, Network} from "./types.js" */

const darkScheme = matchMedia("(prefers-color-scheme: dark)");

export class Painter {
  #canvas;
  /** @type {{network: Network, picture: HTMLCanvasElement, colours: Colours} | null} */
  #ground = null;

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {() => void} repaint Is called when the size or the colours have changed.
   */
  constructor(canvas, repaint) {
    this.#canvas = canvas;
    const restyle = () => {
      if (!canvas.isConnected) return darkScheme.removeEventListener("change", restyle);
      this.#ground = null;
      repaint();
    };
    new ResizeObserver(restyle).observe(/** @type {Element} */ (canvas.parentElement));
    darkScheme.addEventListener("change", restyle);
  }

  /**
   * Draw a frame, and return what is needed to draw more on it. Null means that the canvas has no room.
   * @param {Network} network
   * @param {{colours: Colours, view: string, pins: number[][]}} scene
   * @param {Frame} frame
   */
  paint(network, scene, frame) {
    const ground = this.#ground?.network === network ? this.#ground : this.#drawGround(network, scene.colours);
    const [pen, side] = [this.#canvas.getContext("2d"), this.#canvas.width];
    if (!ground || !pen) return null;
    const { picture, colours } = ground;
    pen.clearRect(0, 0, side, side);
    pen.drawImage(picture, 0, 0);
    network.drawStates(pen, side, colours, scene.view, frame);
    for (const [node] of scene.pins) network.drawPin(pen, side, colours, node);
    return { pen, side, colours };
  }

  clear() {
    this.#canvas.getContext("2d")?.clearRect(0, 0, this.#canvas.width, this.#canvas.height);
  }

  /**
   * @param {Network} network
   * @param {Colours} ofData
   */
  #drawGround(network, ofData) {
    const surface = /** @type {Element} */ (this.#canvas.parentElement);
    const length = Math.min(surface.clientWidth, surface.clientHeight);
    const side = Math.round(length * devicePixelRatio);
    const picture = element("canvas", { width: side, height: side });
    const pen = picture.getContext("2d");
    if (!side || !pen) return null;
    const colours = { ...ofData, ...llna.watch.display.pageColours(getComputedStyle(surface)) };
    Object.assign(this.#canvas, { width: side, height: side });
    Object.assign(this.#canvas.style, { width: `${length}px`, height: `${length}px` });
    network.drawGround(pen, side, colours);
    return (this.#ground = { network, picture, colours });
  }
}
