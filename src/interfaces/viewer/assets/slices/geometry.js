// The three planes, and the grid on which the service samples them.

/** @import { Letters, Point } from "../common/camera.js" */

/** Millimetres to the right and downwards in a plane, or pixels in its view. @typedef {[number, number]} Flat */

/**
 * @typedef {object} Plane
 * @property {string} name
 * @property {string} title
 * @property {number} across The patient's axis that runs to the right
 * @property {number} down The vertical one
 * @property {number} normal The one through the plane
 * @property {Letters} letters
 * @property {string} colour Of its line in the other views, as in 3D Slicer
 */

/** @type {Plane[]} */
export const PLANES = [
  { name: "axial", title: "Axial", across: 0, down: 1, normal: 2, letters: letters("RLAP"), colour: "#ff7a70" },
  { name: "coronal", title: "Coronal", across: 0, down: 2, normal: 1, letters: letters("RLSI"), colour: "#7fd67a" },
  { name: "sagittal", title: "Sagittal", across: 1, down: 2, normal: 0, letters: letters("APSI"), colour: "#f0d45a" },
];

/** The service's limit on the slices at each side of a slab's middle. */
const MAX_REACH = 127;

/** @param {string} sides */
function letters([left, right, top, bottom]) {
  return { left, right, top, bottom };
}

/** @param {number} value @param {number} low @param {number} high */
export const clamp = (value, low, high) => Math.min(high, Math.max(low, value));

/** Rows and slices are counted from the head, against the patient's z. @param {number} axis */
const direction = (axis) => (axis === 2 ? -1 : 1);

/** @param {Plane} plane @param {Point} point @returns {Flat} */
export const flatten = ({ across, down }, point) => [point[across], direction(down) * point[down]];

/** @param {Plane} plane @param {Flat} flat @param {number} at The coordinate through the plane */
export function lift({ across, down, normal }, [right, downwards], at) {
  /** @type {Point} */
  const point = [0, 0, 0];
  [point[across], point[down], point[normal]] = [right, direction(down) * downwards, at];
  return point;
}

/** A coordinate with the letter of its direction, such as "S 12.5 mm". @param {number} axis @param {number} at */
export const coordinate = (axis, at) => `${(at < 0 ? "RAI" : "LPS")[axis]} ${Math.abs(at).toFixed(1)} mm`;

/** The middle of the points' bounding box, and its longest side. @param {Point[]} points */
export function extentOf(points) {
  const [low, high] = [Math.min, Math.max].map((pick) =>
    [0, 1, 2].map((axis) => points.reduce((best, point) => pick(best, point[axis]), points[0][axis])),
  );
  const middle = /** @type {Point} */ (low.map((start, axis) => (start + high[axis]) / 2));
  return { middle, side: Math.max(...low.map((start, axis) => high[axis] - start)) };
}

/** @param {number[]} a @param {number[]} b */
export const distance = (a, b) => Math.hypot(...a.map((value, axis) => value - b[axis]));

/** The answer of the route `slices`. */
export class SliceGrid {
  /** @param {{origin: Point, spacing: Point, size: Point, oblique: boolean, level: number, window: number}} answer */
  constructor({ origin, spacing, size, oblique, level, window }) {
    this.origin = origin;
    this.spacing = spacing;
    this.size = size;
    this.oblique = oblique;
    this.window = { level, width: window };
    this.last = /** @type {Point} */ (origin.map((first, axis) => first + (size[axis] - 1) * spacing[axis]));
  }

  /** The slice for a coordinate: the nearest of the scan's own, or exactly there if it is oblique. @param {number} axis @param {number} at */
  snap(axis, at) {
    const [first, step] = [this.origin[axis], this.spacing[axis]];
    const snapped = this.oblique ? at : first + Math.round((at - first) / step) * step;
    return clamp(snapped, first, this.last[axis]);
  }

  /** @param {number} axis @param {number} at @param {number} slices */
  step(axis, at, slices) {
    return this.snap(axis, this.snap(axis, at) + direction(axis) * slices * this.spacing[axis]);
  }

  /** A slice's number, from 0. @param {number} axis @param {number} at */
  index(axis, at) {
    const start = direction(axis) > 0 ? this.origin[axis] : this.last[axis];
    return Math.round(Math.abs(this.snap(axis, at) - start) / this.spacing[axis]);
  }

  /** The slices at each side of a slab's middle. @param {number} axis @param {number} thickness */
  reach(axis, thickness) {
    return Math.min(MAX_REACH, Math.floor(thickness / this.spacing[axis] / 2));
  }

  /** @param {number} axis @param {number} reach */
  thickness(axis, reach) {
    return (2 * reach + 1) * this.spacing[axis];
  }

  /** A slice's outer corner at the top left, and the sides of a pixel and of the whole. @param {Plane} plane */
  frame(plane) {
    const [first, last] = [flatten(plane, this.origin), flatten(plane, this.last)];
    const axes = [plane.across, plane.down];
    return {
      corner: axes.map((axis, side) => Math.min(first[side], last[side]) - this.spacing[axis] / 2),
      pixel: axes.map((axis) => this.spacing[axis]),
      sides: axes.map((axis) => this.size[axis] * this.spacing[axis]),
    };
  }
}
