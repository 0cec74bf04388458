// Lines that surround something without covering it.

import { svg } from "../common/dom.js";

/** @import { Point } from "./types.js" */

/** Pixels from a vessel's wall to the route's line, and that line's width. */
const [CLEARANCE, LINE] = [1.5, 1.5];
const CIRCLE_STEPS = 48;

/** @param {Point[][]} lines In pixels */
export function pathData(lines) {
  const text = (/** @type {Point} */ [x, y]) => `${x.toFixed(1)},${y.toFixed(1)}`;
  return lines
    .filter((line) => line.length > 1)
    .map((line) => `M${line.map(text).join(" ")}`)
    .join("");
}

/**
 * A line along each side of a route, so that the thinnest vessel stays in sight: a broad stroke, from which a mask takes
 * the vessel. All is in pixels.
 * @param {string} id For the mask @param {Point[]} pixels @param {number[]} widths
 * @param {number} reached The index beyond which the line is dotted
 */
export function routeOutline(id, pixels, widths, reached) {
  /** One stroke at the least width, and others where the vessel is wider. @param {string} kind @param {number} from @param {number} to @param {number} border */
  const strokes = (kind, from, to, border) => {
    /** @type {Map<number, Point[][]>} */
    const byWidth = new Map();
    for (let start = from, end = from + 1; end <= to; end++) {
      const width = Math.round(widths[start]);
      if (end < to && Math.round(widths[end]) === width) continue;
      if (!byWidth.has(width)) byWidth.set(width, []);
      byWidth.get(width)?.push(pixels.slice(start, end + 1));
      start = end;
    }
    /** @param {string} name @param {number} width @param {Point[][]} lines */
    const stroke = (name, width, lines) =>
      svg("path", { class: name, d: pathData(lines), "stroke-width": width + 2 * border });
    const wider = [...byWidth].map(([width, lines]) => stroke(`${kind} wide`, width, lines));
    return [stroke(`${kind} ${kind === "lumen" ? "" : "route"}`, 0, [pixels.slice(from, to + 1)]), ...wider];
  };
  const last = pixels.length - 1;
  const whole = { x: 0, y: 0, width: "100%", height: "100%" };
  return svg(
    "g",
    {},
    svg(
      "mask",
      { id, maskUnits: "userSpaceOnUse", ...whole },
      svg("rect", { ...whole, fill: "#fff" }),
      ...strokes("lumen", 0, last, CLEARANCE),
    ),
    svg(
      "g",
      { mask: `url(#${id})` },
      ...strokes("blocked", reached, last, CLEARANCE + LINE),
      ...strokes("reached", 0, reached, CLEARANCE + LINE),
    ),
  );
}

/** One line along all twelve edges of a box. @param {Point} a @param {Point} b The opposite corner @returns {Point[]} */
export function boxPath(a, b) {
  const corners = [0, 1, 3, 2, 0, 4, 5, 1, 5, 7, 3, 7, 6, 2, 6, 4];
  return corners.map((bits) => [(bits & 1 ? b : a)[0], (bits & 2 ? b : a)[1], (bits & 4 ? b : a)[2]]);
}

/** One line around a sphere in the axial, coronal and sagittal planes. @param {Point} centre @param {number} radius */
export function spherePath(centre, radius) {
  /** @param {number} from The axis at which the arc starts @param {number} towards @param {number} turns */
  const arc = (from, towards, turns) =>
    Array.from({ length: CIRCLE_STEPS * turns + 1 }, (_, step) => {
      const [point, angle] = [/** @type {Point} */ ([...centre]), (2 * Math.PI * step) / CIRCLE_STEPS];
      point[from] += radius * Math.cos(angle);
      point[towards] += radius * Math.sin(angle);
      return point;
    });
  return [...arc(0, 2, 1), ...arc(0, 1, 1.25), ...arc(1, 2, 1)];
}
