// Window and level, as the page's state holds them: "level,width".

import { clamp } from "./geometry.js";

/** @import { GreyWindow } from "./slice.js" */

/** In Hounsfield units. */
export const PRESETS = {
  "300,800": "CT angiogram",
  "40,80": "CT brain",
  "40,400": "CT soft tissue",
  "500,2000": "CT bone",
};

/** For each pixel of a drag, as shares of the width. */
const DRAG = { level: 0.003, width: 0.005 };
const WIDTHS = { min: 1e-9, max: 1e12 };

/** Nothing for text that is no window. @param {string | undefined} text @returns {GreyWindow | undefined} */
export function parseWindow(text) {
  const [level, width] = (text ?? "").split(",").map(Number);
  return Number.isFinite(level) && Number.isFinite(width) && width > 0 ? { level, width } : undefined;
}

/** Dragging right widens the window, and dragging down raises its level. @param {GreyWindow} window @param {number} x @param {number} y */
export function dragWindow({ level, width }, x, y) {
  const dragged = [level + y * DRAG.level * width, clamp(width * Math.exp(x * DRAG.width), WIDTHS.min, WIDTHS.max)];
  return dragged.map((value) => intensityText(value, width / 10)).join(",");
}

/** With the decimals that tell a hundredth of `span`. @param {number} intensity @param {number} span */
export function intensityText(intensity, span) {
  return String(Number(intensity.toFixed(clamp(2 - Math.floor(Math.log10(span)), 0, 20))));
}
