import { armAngles } from "./format.js";

/** @typedef {[number, number, number]} Point */
/** @typedef {{left: string, right: string, top: string, bottom: string}} Letters */

/** @param {Point} a @param {Point} b */
export const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
/** @param {Point} a @param {Point} b */
export const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
/** @param {Point} a @param {Point} b @returns {Point} */
export const midpoint = (a, b) => [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2, (a[2] + b[2]) / 2];
/** @param {number} value @param {number} low @param {number} high */
const clamp = (value, low, high) => Math.min(high, Math.max(low, value));

/** Pixels at the edges of a pane that its letters, buttons and key take. */
const BORDER = { x: 26, y: 62 };
/** In a low pane they take at most this share at each edge. */
const MAX_BORDER_SHARE = 0.1;

/** A parallel projection of patient space, seen from the detector of a C-arm. */
export class Camera {
  /** @type {Point} */ centre = [0, 0, 0];
  /** Millimetres across the pane's shorter side. */
  span = 100;
  /** LAO is positive. */
  primary = 0;
  /** Cranial is positive. */
  secondary = 0;
  width = 1;
  height = 1;
  /** @type {Point} */ right = [1, 0, 0];
  /** @type {Point} */ up = [0, 0, 1];
  /** @type {Point} */ towardsViewer = [0, -1, 0];

  /** Pixels for each millimetre. */
  get scale() {
    return Math.min(this.width, this.height) / this.span;
  }

  /** @param {number} primary @param {number} secondary */
  turnTo(primary, secondary) {
    this.primary = primary - 360 * Math.round(primary / 360);
    this.secondary = clamp(secondary, -90, 90);
    const [p, s] = [this.primary, this.secondary].map((angle) => (angle * Math.PI) / 180);
    this.right = [Math.cos(p), Math.sin(p), 0];
    this.up = [-Math.sin(p) * Math.sin(s), Math.cos(p) * Math.sin(s), Math.cos(s)];
    this.towardsViewer = [Math.sin(p) * Math.cos(s), -Math.cos(p) * Math.cos(s), Math.sin(s)];
  }

  /** Pixels from the pane's top left corner, and millimetres towards the viewer. @param {Point} point @returns {Point} */
  project([x, y, z]) {
    /** @type {Point} */
    const offset = [x - this.centre[0], y - this.centre[1], z - this.centre[2]];
    const { scale } = this;
    return [
      this.width / 2 + scale * dot(offset, this.right),
      this.height / 2 - scale * dot(offset, this.up),
      dot(offset, this.towardsViewer),
    ];
  }

  /** The reverse of `project`. @param {Point} pixel @returns {Point} */
  unproject([x, y, depth]) {
    const [across, above] = [(x - this.width / 2) / this.scale, (this.height / 2 - y) / this.scale];
    return /** @type {Point} */ (
      this.centre.map(
        (at, axis) => at + across * this.right[axis] + above * this.up[axis] + depth * this.towardsViewer[axis],
      )
    );
  }

  /** Moves the picture by pixels. @param {number} x @param {number} y */
  pan(x, y) {
    this.centre = /** @type {Point} */ (
      this.centre.map((at, axis) => at + (y * this.up[axis] - x * this.right[axis]) / this.scale)
    );
  }

  /** Zooms about a pixel. @param {number} factor */
  zoom(factor, x = this.width / 2, y = this.height / 2) {
    this.pan(this.width / 2 - x, this.height / 2 - y);
    this.span = clamp(this.span / factor, 1, 10_000);
    this.pan(x - this.width / 2, y - this.height / 2);
  }

  /** Shows all the points, with a margin in millimetres. @param {Point[]} points @param {number} margin */
  fit(points, margin) {
    const axes = [this.right, this.up, this.towardsViewer];
    const ranges = axes.map((axis) => {
      const along = points.map((point) => dot(point, axis));
      return [along.reduce((a, b) => Math.min(a, b)) - margin, along.reduce((a, b) => Math.max(a, b)) + margin];
    });
    const middle = /** @type {Point} */ (ranges.map(([low, high]) => (low + high) / 2));
    this.centre = /** @type {Point} */ ([0, 1, 2].map((k) => dot(middle, [axes[0][k], axes[1][k], axes[2][k]])));
    const [across, tall] = ranges.map(([low, high]) => high - low);
    const border = Math.min(BORDER.y, MAX_BORDER_SHARE * this.height);
    const room = [this.width - 2 * BORDER.x, this.height - 2 * border].map((pixels) => Math.max(pixels, 1));
    this.span = Math.max(1, Math.min(this.width, this.height) * Math.max(across / room[0], tall / room[1]));
  }

  /** The patient's direction at each side. @returns {Letters} */
  get letters() {
    /** @param {Point} direction @param {number} sign */
    const name = (direction, sign) =>
      direction
        .map((part, axis) => ({ size: Math.abs(part), letter: (sign * part > 0 ? "LPS" : "RAI")[axis] }))
        .filter(({ size }) => size > 0.38)
        .sort((a, b) => b.size - a.size)
        .map(({ letter }) => letter)
        .join("");
    return { left: name(this.right, -1), right: name(this.right, 1), top: name(this.up, 1), bottom: name(this.up, -1) };
  }

  get label() {
    return armAngles(this.primary, this.secondary);
  }

  save() {
    return [...this.centre, this.span, this.primary, this.secondary].map((value) => Number(value.toFixed(2))).join();
  }

  /** Takes what `save` gave, and says whether it could. @param {string} text */
  restore(text) {
    const values = text.split(",").map(Number);
    if (values.length !== 6 || !values.every(Number.isFinite) || values[3] <= 0) return false;
    this.centre = [values[0], values[1], values[2]];
    this.span = values[3];
    this.turnTo(values[4], values[5]);
    return true;
  }
}
