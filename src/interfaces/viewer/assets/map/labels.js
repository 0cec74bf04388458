/** @import { Point } from "./types.js" */

const LETTER_WIDTH = 7.5;
const HALF_HEIGHT = 9;
const GAP = 4;

/** Finds each label of a view the side of its mark on which it hides least. All is in pixels. */
export class Labels {
  /** @type {{x: number, y: number, halfWidth: number}[]} */
  #placed = [];

  /** @param {Point[]} obstacles @param {{width: number, height: number}} view */
  constructor(obstacles, view) {
    this.obstacles = obstacles;
    this.view = view;
  }

  /** The label's middle, from the mark's. @param {string} text @param {Point} mark @param {number} radius */
  place(text, [markX, markY], radius) {
    const halfWidth = (text.length * LETTER_WIDTH) / 2;
    const [across, down] = [radius + GAP + halfWidth, radius + GAP + HALF_HEIGHT];
    const offsets = [
      [across, 0],
      [-across, 0],
      [0, -down],
      [0, down],
    ];
    const costs = offsets.map(([x, y]) => this.#cost(markX + x, markY + y, halfWidth));
    const [x, y] = offsets[costs.indexOf(Math.min(...costs))];
    this.#placed.push({ x: markX + x, y: markY + y, halfWidth });
    return { x, y };
  }

  /** @param {number} x @param {number} y @param {number} halfWidth */
  #cost(x, y, halfWidth) {
    const outside =
      x < halfWidth || x > this.view.width - halfWidth || y < HALF_HEIGHT || y > this.view.height - HALF_HEIGHT;
    const crowded = this.#placed.some(
      (other) => Math.abs(other.x - x) < other.halfWidth + halfWidth && Math.abs(other.y - y) < 2 * HALF_HEIGHT,
    );
    if (outside || crowded) return Infinity;
    return this.obstacles.filter(
      (point) => Math.abs(point[0] - x) < halfWidth + 2 && Math.abs(point[1] - y) < HALF_HEIGHT + 2,
    ).length;
  }
}
