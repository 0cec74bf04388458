import { html } from "./dom.js";

/** @import { Child } from "./dom.js" */

/** A part of the side panel that can be folded. @param {string} id @param {string} title @param {boolean} open @param {Child[]} children */
export function card(id, title, open, ...children) {
  return html(
    "details",
    { class: "card", id, open },
    html("summary", {}, html("h2", {}, title)),
    html("div", { class: "stack" }, ...children),
  );
}

/** A row to click, with a line of detail. @param {string} title @param {string} detail @param {() => void} click */
export function entry(title, detail, click) {
  return html(
    "button",
    { type: "button", class: "entry", click },
    html("strong", {}, title),
    html("span", { class: "hint" }, detail),
  );
}

/** @param {Record<string, string | undefined>} values */
export function figures(values) {
  const pairs = Object.entries(values).map(([name, value]) =>
    html("div", {}, html("dt", {}, name), html("dd", {}, value ?? "–")),
  );
  return html("dl", { class: "figures" }, ...pairs);
}

/** Shows a node in both views while the element is pointed at. @param {HTMLElement} element @param {{set(changes: {hover?: number}): void}} store @param {number} node */
export function pointsAt(element, store, node) {
  for (const type of ["pointerenter", "focus"]) element.addEventListener(type, () => store.set({ hover: node }));
  for (const type of ["pointerleave", "blur"]) element.addEventListener(type, () => store.set({ hover: undefined }));
  return element;
}
