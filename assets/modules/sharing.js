// Passing the current view on: as a link, as a frame for another page, and from such a frame back to the whole page.
import { element, llna } from "./classic.js";

const FRAME = { width: "700", height: "500" };

/**
 * Return an address that spells out every setting.
 * @param {boolean} isEmbedded
 */
export function linkToView(isEmbedded) {
  const settings = llna.page.isOpen() ? llna.controls.all() : Object.fromEntries(new URLSearchParams(location.search));
  delete settings.embed;
  if (isEmbedded) settings.embed = "1";
  return location.origin + location.pathname + llna.query.spell(settings) + location.hash;
}

function frameOfView() {
  const title = (llna.page.isOpen() && llna.page.shown?.selection) || document.title;
  const frame = element("iframe", { src: linkToView(true), title, ...FRAME, allow: "clipboard-write" });
  frame.setAttribute("style", "max-width: 100%; border: 0");
  return new XMLSerializer().serializeToString(frame).replace(/ xmlns="[^"]*"/, "");
}

export function offerSharing() {
  llna.onClick("#copy-link", () => llna.copy(linkToView(false), "Link copied"));
  llna.onClick("#copy-iframe", () => llna.copy(frameOfView(), "Iframe copied. Paste it into your page's HTML."));
  llna.onClick("#leave-frame", (link) => link.setAttribute("href", linkToView(false)));
}
