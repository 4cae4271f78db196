// What the modules use of the classes in assets/watch/, and of the scene in pages/watch/scene.py.

/** @typedef {CanvasRenderingContext2D} Pen */
/** @typedef {Record<string, string>} Colours */
/** @typedef {{state: Uint8Array, followers?: Uint16Array | null}} Frame Node i is bit i % 8 of byte i // 8. */

/**
 * @typedef {object} Scene
 * @property {Record<string, string>} settings
 * @property {string} networkKey
 * @property {string} startKey
 * @property {number} nodes
 * @property {number[][]} flips
 * @property {number[][]} pins
 * @property {string | null} followers In base 64.
 * @property {string} view
 * @property {string} caption Only in Watch.
 * @property {Colours} colours
 * @property {boolean} hasRandomStart
 * @property {{chunkSteps: number}} limits
 * @property {Scene | null} [beside] The same start under a kept rule.
 */

/**
 * @typedef {object} Network
 * @property {string} key
 * @property {number} nodes
 * @property {number} radius
 * @property {number[] | null} shape
 * @property {string} layout
 * @property {boolean} directed
 * @property {{drawHead: (pen: Pen, side: number, from: number[], to: number[]) => void} | null} arrows
 * @property {Uint16Array | Uint32Array} edges The two ends of each one that is drawn.
 * @property {(node: number) => string} nameOf
 * @property {(node: number) => Uint16Array | Uint32Array} neighboursOf
 * @property {(node: number, side: number) => number[]} placeOf
 * @property {(x: number, y: number, reach?: number) => number | null} nodeAt
 * @property {(pen: Pen, side: number, colours: Colours) => void} drawGround
 * @property {(pen: Pen, side: number, colours: Colours, view: string, frame: Frame) => void} drawStates
 * @property {(pen: Pen, side: number, colours: Colours) => void} drawNames
 * @property {(pen: Pen, side: number, colours: Colours, node: number) => void} drawPin
 * @property {(pen: Pen, side: number, colours: Colours, node: number) => void} drawNeighbourhood
 * @property {(pen: Pen, side: number, colours: Colours, node: number) => void} drawDefectSource
 * @property {(pen: Pen, side: number, node: number, gap?: number) => void} drawOutline
 * @property {(pen: Pen, side: number, one: number, other: number) => void} drawEdge
 */

/** @typedef {{from: number, period: number, announced: number, until: number, kind: string}} Cycle */

/**
 * @typedef {object} Run
 * @property {Scene & {defect: number, since: number}} scene
 * @property {number[]} live By step.
 * @property {number} lastKnown
 * @property {(step: number) => Frame | null} frame
 * @property {(step: number) => number} chunkOf
 * @property {(step: number) => number | null} wantedChunk
 * @property {(chunk: number) => Promise<void>} load
 * @property {(chunk: number, steps: number, frames: ArrayBuffer) => void} take
 * @property {(step: number) => void} dropChunksFarFrom
 * @property {(scene: Scene) => Run} changedTo
 * @property {{catchUp: () => Promise<void>, at: (step: number) => Cycle | undefined}} cycles
 */

export {};
