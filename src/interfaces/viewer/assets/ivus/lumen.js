// lumen.json, and where its pixels lie in the patient.

/** @import { Point } from "../common/camera.js" */
/** @import { Station } from "./tube.js" */

/** @typedef {{position: Point, right: Point, up: Point}} Plane */
/** @typedef {{columns: number, rows: number, pixel_mm: number[], centre: number[]}} Raster */
/** @typedef {Raster & {iso_value: number, slices: Plane[]}} Echo */
/**
 * @typedef {object} Frame
 * @property {number} frame
 * @property {number[][]} contour
 * @property {number} area
 * @property {number} min_diameter
 * @property {number} max_diameter
 * @property {number} eccentricity
 * @property {number} [wall_seen]
 * @property {number} [distance]
 * @property {[number, number]} [image]
 */
/**
 * @typedef {object} Measures
 * @property {"given" | "straight" | "unknown"} path
 * @property {{rms: number, worst: number}} [view_agreement]
 * @property {number} [length]
 * @property {number} [volume]
 * @property {{frame: number, area: number, min_diameter: number}} smallest
 * @property {{reference_area: number, area_percent: number, diameter_percent: number, frames: number[], length?: number}} [narrowing]
 * @property {Frame[]} frames With a plane each, if lengths are known
 * @property {Echo} [echo]
 */
/** @typedef {Raster & Measures} Lumen */
/** @typedef {import("../common/store.js").Store<{index: number}>} Cursor The place in `frames` that all views show */

/** @param {Raster} raster @param {Plane} plane @param {number} column @param {number} row @returns {Point} */
export function place({ centre, pixel_mm }, { position, right, up }, column, row) {
  const [x, y] = [(column - centre[0]) * pixel_mm[0], (row - centre[1]) * pixel_mm[1]];
  return /** @type {Point} */ (position.map((at, k) => at + x * right[k] - y * up[k]));
}

/** The catheter's path, the contours in 3D, and the lumen's axis. @param {Lumen} lumen */
export function inSpace(lumen) {
  const frames = /** @type {(Frame & Plane)[]} */ (lumen.frames);
  const rings = frames.map((frame) => frame.contour.map(([column, row]) => place(lumen, frame, column, row)));
  /** @type {Station[]} */
  const axis = frames.map(({ right, up }, index) => ({
    centre: middle(rings[index]),
    forwards: cross(up, right),
  }));
  return { path: frames.map(({ position }) => position), rings, axis };
}

/** The middle of a ring's bounding box. @param {Point[]} ring */
function middle(ring) {
  const ranges = [0, 1, 2].map((k) => ring.map((point) => point[k]));
  return /** @type {Point} */ (ranges.map((values) => (Math.min(...values) + Math.max(...values)) / 2));
}

/** @param {number[]} a @param {number[]} b @returns {Point} */
export function cross(a, b) {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}
