// A slider with its value in words.

import { fill, html } from "./dom.js";

/** @typedef {{get: () => number, set: (value: number) => void}} Value */

/** @param {string} title @param {number[]} range @param {(value: number) => string} words @param {Value} value */
export function slider(title, [min, max, step], words, { get, set }) {
  const input = html("input", { type: "range", min, max, step, "aria-label": title });
  const readout = html("output", { "aria-live": "off" });
  input.addEventListener("input", () => set(input.valueAsNumber));
  const show = () => {
    input.valueAsNumber = get();
    fill(readout, words(get()));
  };
  return { element: html("div", { class: "field slider" }, html("span", {}, title, readout), input), show };
}
