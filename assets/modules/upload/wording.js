/** @param {number} count */
export const grouped = (count) => count.toLocaleString("en");

/** @type {(count: number, noun: string) => string} */
export const counted = (count, noun) => `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;

/** @param {{nodes: number, edges: number, directed?: boolean}} network */
export const size = ({ nodes, edges, directed }) =>
  `${counted(nodes, "node")}, ${counted(edges, directed ? "directed edge" : "edge")}`;
