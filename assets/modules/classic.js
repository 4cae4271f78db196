// The one bridge to the classic scripts, which share the global `llna`. Declare here what a module needs of it.

/** @import {Network, Run, Scene} from "./board/types.js" */

/**
 * @typedef {object} Page
 * @property {(shown: Shown) => void} onShown Hears of each result that is current.
 * @property {() => boolean} isOpen
 * @property {Shown | null} shown
 * @property {() => void} ask Have the figures drawn again.
 * @property {(patch: Record<string, string | number | null>, how?: How) => void} change Change settings.
 */

/**
 * @typedef {object} How
 * @property {boolean} [gesture] Quick changes to one setting make one step of the history.
 * @property {boolean} [continues] It joins the last step, however long ago that was.
 * @property {false | "asked" | "unasked"} [run] "unasked" runs the page's study only if that is quick.
 */

/** @typedef {{query: Record<string, string>, selection: string, networkName: string, file: string}} Shown */
/** @typedef {{r: string, beta: string, sigma: string, chances?: number[][], ties: string, cut: string}} RuleFacts */
/** @typedef {{rules: string[], figures?: Record<string, object>}} Leaders An evolution's have figures, by id. */

/**
 * @typedef {object} RunBar
 * @property {(leaders: Leaders | null) => void} onLeaders
 * @property {string | undefined} key The job that the page follows.
 * @property {(seconds: number) => string} roughly
 * @property {object} elsewhere Where it leaves word of its jobs, for other pages.
 */

/**
 * @typedef {object} Tool Points are in the unit square.
 * @property {string} [hint]
 * @property {(point: number[]) => unknown} [press]
 * @property {(point: number[]) => unknown} [drag]
 * @property {(point: number[]) => unknown} [click] At the end of a drag too.
 * @property {() => unknown} [cancel]
 * @property {Record<string, (node: number) => unknown>} [keys] What they do to the chosen node.
 * @property {unknown} [overlay] Is another value whenever `drawOverlay` would draw something else.
 * @property {(sheet: {pen: CanvasRenderingContext2D, side: number, colours: Record<string, string>}) => unknown} [drawOverlay]
 */

/**
 * @typedef {object} Watch
 * @property {new (scene: Scene) => Run} Run
 * @property {new (key: string, picture: object) => Network} Network
 * @property {(run: Run, step: number, view: string) => string[]} verdict A headline and a detail.
 * @property {unknown} Grid The class that draws a large torus.
 * @property {unknown} Arrows The class that draws the directions of a network.
 * @property {unknown} sayListening Names those whom the inspected node listens to, and those who listen to it.
 * @property {string} tool What a click on the network does.
 * @property {Record<string, Tool>} tools
 * @property {Record<string, () => void>} actions More of the player's keys.
 * @property {(keys: string[], isGesture: boolean) => void} beforeChange Hears of settings that are about to change.
 * @property {() => boolean} mustWait Whether the chosen tool has to wait for an edit of the network.
 * @property {() => void} moveDefect Makes the inspected node the one in which the twin differs.
 * @property {{restore: (patch: Record<string, string | null>) => void, NODE_KEYS: string[], RANDOM_START_KEYS: string[]}} link
 * @property {{begin: () => void, touch: (node: number) => void, commit: () => void, cancel: () => void}} edits
 * @property {{scene: Scene | null, network: Network | null, step: number, isOpen: boolean, refresh: () => void}} player
 * @property {(name: string) => HTMLElement} part One of the page's elements.
 * @property {(name: string, text: string) => void} say
 * @property {(count: number, noun: string) => string} counted
 * @property {{inspected: number | null, shown: {network: Network, run: Run} | null,
 *   describe: (scene: object) => void, restyle: () => void,
 *   pageColours: (style: CSSStyleDeclaration) => Record<string, string>}} display
 * @property {(route: string, content: object) => Promise<Response>} post
 * @property {Record<string, number[]>} downloadSizes By picture, its width and height.
 */

/** @typedef {Record<string, string>} Settings */
/** @typedef {Record<string, string | number | null>} Patch Null removes a setting. */

/**
 * @typedef {object} Query
 * @property {Settings} values
 * @property {(settings: Settings) => string} spell The query string of those that belong in it.
 * @property {(settings: Settings) => string} fragmentOf The same for those after the #.
 * @property {() => void} read
 * @property {(patch: Patch) => void} note Record settings, without a step of the history.
 * @property {(path: string, own: {keys: string[], inFragment: string[], tiedTo: string[],
 *   consequences: (patch: Patch) => Patch}) => void} keepToPage
 */

/**
 * @typedef {object} Classic
 * @property {(path: string, request?: RequestInit) => Promise<Response>} fetch Fetch one of the server's routes.
 *   A refusal throws its message, with the `field` at fault.
 * @property {(selector: string, handler: (element: HTMLElement, event: MouseEvent) => void) => void} onClick
 * @property {<Tag extends keyof HTMLElementTagNameMap>(tag: Tag, properties?: Partial<HTMLElementTagNameMap[Tag]>,
 *   ...children: (Node | string)[]) => HTMLElementTagNameMap[Tag]} element Strings among the children stay text.
 * @property {(colour: string) => number[]} channels
 * @property {<Values>(text: string, Type: new (buffer: ArrayBuffer) => Values) => Values} fromBase64
 * @property {(text: string) => void} toast
 * @property {(text: string, confirmation: string) => Promise<unknown>} copy
 * @property {(content: Blob | string, name: string) => void} save
 * @property {(button: HTMLElement) => object} figureOptions The title and size in a button's download menu.
 * @property {(id: string, props: Record<string, unknown>) => void} setProps
 * @property {Page} page
 * @property {RunBar} job
 * @property {Watch} watch
 * @property {{all: () => Record<string, string>, rule: RuleFacts | null,
 *   codesFor: (text: string, rule: RuleFacts | null) => object}} controls
 * @property {Query} query
 * @property {(path: string) => string} address
 */

/** @type {Classic} Modules are deferred, so the classic scripts have all run. */
export const llna = Reflect.get(window, "llna");

export const { element } = llna;
