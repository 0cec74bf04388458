// Small parts that several pages use.

import { fill, html } from "./dom.js";

/** @import { Attributes, Child } from "./dom.js" */

/** @param {Child} label @param {(event: MouseEvent) => unknown} click @param {Attributes} attributes */
export function button(label, click, attributes = {}) {
  return html("button", { type: "button", click, ...attributes }, label);
}

/** @param {string} label @param {Child[]} controls */
export function field(label, ...controls) {
  return html("label", { class: "field" }, html("span", {}, label), ...controls);
}

/** @param {string} label @param {Record<string, string>} options @param {string} value @param {(value: string) => void} change */
export function choice(label, options, value, change) {
  const items = Object.entries(options).map(([key, text]) =>
    html("option", { value: key, selected: key === value }, text),
  );
  const select = html("select", { "aria-label": label }, ...items);
  select.addEventListener("change", () => change(select.value));
  return select;
}

/** @param {string} label @param {boolean} checked @param {(checked: boolean) => void} change */
export function checkbox(label, checked, change) {
  const box = html("input", { type: "checkbox", checked });
  box.addEventListener("change", () => change(box.checked));
  return html("label", { class: "row" }, box, label);
}

/** The checkbox that puts a new job before the others, and its label. */
export function urgency() {
  const box = html("input", { type: "checkbox" });
  return {
    box,
    label: html(
      "label",
      { class: "row urgency" },
      box,
      "Urgent",
      html("span", { class: "hint" }, "starts before the jobs that are waiting"),
    ),
  };
}

/** @param {string} text */
export function hint(text) {
  return html("p", { class: "hint" }, text);
}

/** The API's messages start in lower case. @param {string} text */
export function sentence(text) {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** @param {unknown} error */
export function errorNotice(error) {
  const text = error instanceof Error ? error.message : String(error);
  return html("p", { class: "notice error", role: "alert" }, sentence(text));
}

/** A whole page with one message. @param {string} title @param {Child[]} children */
export function message(title, ...children) {
  return html("section", { class: "message" }, html("h1", {}, title), ...children);
}

/** @param {string} title @param {unknown} error */
export function failure(title, error) {
  return message(title, errorNotice(error), html("a", { class: "button", href: "#/" }, "Back to the scans"));
}

/** Runs an action, and shows in `place` why it failed. @param {Element} place @param {() => Promise<unknown>} action */
export async function attempt(place, action) {
  fill(place);
  try {
    await action();
  } catch (error) {
    if (!(error instanceof DOMException && error.name === "AbortError")) fill(place, errorNotice(error));
  }
}
