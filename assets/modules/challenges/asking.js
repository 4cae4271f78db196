import { llna } from "../classic.js";

/**
 * Send a value to one of the server's routes, and return its reply. A failure comes back as a `problem`.
 * @param {string} route
 * @param {object} content
 */
export async function ask(route, content) {
  const request = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(content) };
  try {
    return await (await llna.fetch(route, request)).json();
  } catch (error) {
    return { problem: error instanceof Error ? error.message : "The server does not answer." };
  }
}
