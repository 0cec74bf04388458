// The part of a plane that a view shows.

import { clamp } from "./geometry.js";

/** @import { Flat } from "./geometry.js" */

/** Millimetres across the shorter side of a view. */
const SPANS = { min: 2, max: 5000 };
/** Pixels from the edge within which a point counts as out of sight. */
const MARGIN = 12;

export class SliceCamera {
  width = 0;
  height = 0;
  /** Without it, the whole slice is fitted. @type {{centre: Flat, span: number} | undefined} */
  #chosen;

  /** @param {{corner: number[], sides: number[]}} frame */
  constructor(frame) {
    this.frame = frame;
  }

  /** @returns {Flat} */
  get centre() {
    const { corner, sides } = this.frame;
    return this.#chosen?.centre ?? [corner[0] + sides[0] / 2, corner[1] + sides[1] / 2];
  }

  /** Pixels per millimetre. */
  get scale() {
    const { width, height, frame } = this;
    if (this.#chosen) return Math.min(width, height) / this.#chosen.span;
    return Math.min(width / frame.sides[0], height / frame.sides[1]);
  }

  get #span() {
    return this.#chosen?.span ?? Math.min(this.width, this.height) / this.scale;
  }

  /** @param {Flat} flat @returns {Flat} */
  toScreen([right, down]) {
    const { centre, scale } = this;
    return [this.width / 2 + (right - centre[0]) * scale, this.height / 2 + (down - centre[1]) * scale];
  }

  /** @param {Flat} pixels @returns {Flat} */
  toPlane([x, y]) {
    const { centre, scale } = this;
    return [centre[0] + (x - this.width / 2) / scale, centre[1] + (y - this.height / 2) / scale];
  }

  fit() {
    this.#chosen = undefined;
  }

  /** @param {Flat} centre @param {number} span */
  show(centre, span) {
    if (Number.isFinite(span)) this.#chosen = { centre, span: clamp(span, SPANS.min, SPANS.max) };
  }

  /** @param {number} x @param {number} y */
  pan(x, y) {
    this.show(this.toPlane([this.width / 2 - x, this.height / 2 - y]), this.#span);
  }

  /** @param {number} factor @param {Flat} fixed Stays where it is on the screen */
  zoom(factor, fixed) {
    const span = clamp(this.#span / factor, SPANS.min, SPANS.max);
    const [centre, share] = [this.centre, span / this.#span];
    this.show([fixed[0] + (centre[0] - fixed[0]) * share, fixed[1] + (centre[1] - fixed[1]) * share], span);
  }

  /** Centres a point, unless it is in sight already. @param {Flat} flat */
  reveal(flat) {
    const [x, y] = this.toScreen(flat);
    const isInSight = Math.min(x, y, this.width - x, this.height - y) >= MARGIN;
    if (this.#chosen && this.width > 0 && !isInSight) this.show(flat, this.#span);
  }
}
