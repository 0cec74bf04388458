// A surface around the vessel's axis. Its cutaway follows that axis, so it opens a bent vessel from end to end.

import { dot } from "../common/camera.js";

/** @import { Camera, Point } from "../common/camera.js" */
/** @typedef {{positions: Float32Array, normals: Float32Array, triangles: Uint32Array}} Mesh */
/** @typedef {Mesh & {outwards: Float32Array}} Tube With each vertex's offset from the axis */
/**
 * Drawn up to `cut` mm in front of the axis. The cut through a `solid` has a face.
 * @typedef {{tube: Tube, colour: Point, opacity: number, cut: number, solid: boolean}} Shown
 */
/** @typedef {{centre: Point, forwards: Point}} Station The lumen's centre in a frame, and the frame's normal */

const CLOSE_MM = 0.02;

/** @param {Float32Array} vectors @param {number} vertex @returns {Point} */
const vectorOf = (vectors, vertex) => [vectors[3 * vertex], vectors[3 * vertex + 1], vectors[3 * vertex + 2]];

/** @param {Mesh} mesh @param {Station[]} axis @returns {Tube} */
export function aroundAxis({ positions, normals, triangles }, axis) {
  const outwards = new Float32Array(positions.length);
  for (let vertex = 0; vertex < positions.length / 3; vertex++) {
    outwards.set(fromAxis(axis, vectorOf(positions, vertex)), 3 * vertex);
  }
  return { positions, normals, triangles, outwards };
}

/** @param {Station[]} axis @param {Point} point @returns {Point} */
function fromAxis(axis, point) {
  const { centre, forwards } = axis[nearestStation(axis, point)];
  const ahead = dot(point, forwards) - dot(centre, forwards);
  return /** @type {Point} */ (point.map((at, k) => at - centre[k] - ahead * forwards[k]));
}

/** The frame that a point on the vessel lies in. @param {Station[]} axis @param {Point} point */
export function nearestStation(axis, point) {
  const stride = Math.ceil(Math.sqrt(axis.length) / 2);
  let [best, least] = [0, Infinity];
  for (let index = 0; index < axis.length; index += stride) {
    const { centre } = axis[index];
    const squared = (point[0] - centre[0]) ** 2 + (point[1] - centre[1]) ** 2 + (point[2] - centre[2]) ** 2;
    if (squared < least) [best, least] = [index, squared];
  }
  // The lumen's centre moves sideways from frame to frame, so the planes decide among neighbours.
  /** @param {number} index */
  const off = (index) => Math.abs(dot(point, axis[index].forwards) - dot(axis[index].centre, axis[index].forwards));
  for (const step of [1, -1]) while (axis[best + step] && off(best + step) < off(best)) best += step;
  return best;
}

/**
 * The nearest point of the surfaces that is seen at a pixel.
 * @param {Shown[]} surfaces @param {Station[]} axis @param {Camera} camera @param {number} x @param {number} y
 */
export function pointAt(surfaces, axis, camera, x, y) {
  let [front, found] = [-Infinity, /** @type {Point | undefined} */ (undefined)];
  for (const { tube, cut, solid } of surfaces) {
    const { positions, outwards, triangles } = tube;
    const seen = new Float32Array(positions.length);
    for (let vertex = 0; vertex < seen.length / 3; vertex++) {
      const [across, down, depth] = camera.project(vectorOf(positions, vertex));
      seen.set([across - x, down - y, depth], 3 * vertex);
    }
    /** @param {number} a @param {number} b */
    const area = (a, b) => seen[3 * a] * seen[3 * b + 1] - seen[3 * a + 1] * seen[3 * b];
    for (let first = 0; first < triangles.length; first += 3) {
      const [a, b, c] = [triangles[first], triangles[first + 1], triangles[first + 2]];
      const [u, v, w] = [area(b, c), area(c, a), area(a, b)];
      if (u * v < 0 || v * w < 0 || w * u < 0 || u + v + w === 0) continue;
      /** @param {Float32Array} values */
      const blend = (values) =>
        /** @type {Point} */ (
          [0, 1, 2].map((k) => (u * values[3 * a + k] + v * values[3 * b + k] + w * values[3 * c + k]) / (u + v + w))
        );
      const depth = blend(seen)[2];
      if (depth <= front || dot(blend(outwards), camera.towardsViewer) > cut) continue;
      const [point, isBack] = [blend(positions), u + v + w > 0];
      [front, found] = [depth, solid && isBack ? ontoCut(point, axis, camera.towardsViewer, cut) : point];
    }
  }
  return found;
}

/** Where the line of sight to a point inside a solid meets the cut. @param {Point} point @param {Station[]} axis @param {Point} towards @param {number} cut */
function ontoCut(point, axis, towards, cut) {
  for (let step = 0; step < 50; step++) {
    const gap = cut - dot(fromAxis(axis, point), towards);
    if (Math.abs(gap) < CLOSE_MM) return point;
    point = /** @type {Point} */ (point.map((at, k) => at + gap * towards[k]));
  }
  // The line of sight runs along the vessel.
  return undefined;
}
