// The iso-surface of the echo volume, as a surface net: a vertex in each cell that it crosses, and two triangles
// around each edge that it crosses.

import { dot } from "../common/camera.js";
import { cross, place } from "./lumen.js";

/** @import { Echo } from "./lumen.js" */
/** @import { Mesh } from "./tube.js" */

/** A cell's corners have a bit for each axis. */
const CORNERS = [0, 1, 2, 3, 4, 5, 6, 7];
const EDGES = CORNERS.flatMap((from) => [1, 2, 4].filter((bit) => !(from & bit)).map((bit) => [from, from | bit]));

/** Surrounds the volume with black, which closes its surfaces. @param {Uint8Array} voxels @param {Echo} echo */
export function padded(voxels, echo) {
  const [columns, rows] = [echo.columns + 2, echo.rows + 2];
  const slices = [echo.slices[0], ...echo.slices, echo.slices[echo.slices.length - 1]];
  const all = new Uint8Array(columns * rows * slices.length);
  for (let line = 0; line < echo.rows * echo.slices.length; line++) {
    const [slice, row] = [Math.floor(line / echo.rows) + 1, (line % echo.rows) + 1];
    all.set(voxels.subarray(line * echo.columns, (line + 1) * echo.columns), (slice * rows + row) * columns + 1);
  }
  return { voxels: all, echo: { ...echo, columns, rows, slices, centre: echo.centre.map((at) => at + 1) } };
}

/** Its triangles face the dark side. @param {Uint8Array} voxels @param {Echo} echo @param {number} level @returns {Mesh} */
export function isoSurface(voxels, echo, level) {
  const { columns, rows, slices } = echo;
  const strides = [1, columns, columns * rows];
  const offsets = CORNERS.map((corner) => strides.reduce((sum, stride, k) => sum + ((corner >> k) & 1) * stride, 0));
  // The vertices of the cells in two slices.
  const recent = new Uint32Array(2 * strides[2]);
  const [positions, triangles] = /** @type {number[][]} */ ([[], []]);
  for (let slice = 0; slice + 1 < slices.length; slice++) {
    for (let row = 0; row + 1 < rows; row++) {
      for (let column = 0, at = slice * strides[2] + row * columns; column + 1 < columns; column++, at++) {
        let bright = 0;
        for (let corner = 0; corner < 8; corner++) if (voxels[at + offsets[corner]] > level) bright |= 1 << corner;
        if (bright === 0 || bright === 255) continue;
        const [x, y, z] = meanCrossing(voxels, at, offsets, level);
        const [near, far] = [slice, slice + 1].map((index) => place(echo, slices[index], column + x, row + y));
        recent[at % recent.length] = positions.length / 3;
        for (let k = 0; k < 3; k++) positions.push(near[k] + z * (far[k] - near[k]));

        const cell = [column, row, slice];
        for (let k = 0; k < 3; k++) {
          const [u, v] = [(k + 1) % 3, (k + 2) % 3];
          if ((bright & 1) === ((bright >> (1 << k)) & 1) || cell[u] === 0 || cell[v] === 0) continue;
          const [first, second] = bright & 1 ? [strides[u], strides[v]] : [strides[v], strides[u]];
          const [a, b, c, d] = [0, first, first + second, second].map((back) => recent[(at - back) % recent.length]);
          triangles.push(a, b, c, a, c, d);
        }
      }
    }
  }
  const { right, up, position } = slices[0];
  const next = slices[Math.min(2, slices.length - 1)].position;
  const isMirrored = dot(cross(up, right), next) < dot(cross(up, right), position);
  if (isMirrored) triangles.reverse();
  return withNormals(new Float32Array(positions), new Uint32Array(triangles));
}

/** Within a cell, from 0 to 1. @param {Uint8Array} voxels @param {number} at @param {number[]} offsets @param {number} level */
function meanCrossing(voxels, at, offsets, level) {
  const sum = [0, 0, 0];
  let count = 0;
  for (const [from, to] of EDGES) {
    const [a, b] = [voxels[at + offsets[from]], voxels[at + offsets[to]]];
    if (a > level === b > level) continue;
    for (let k = 0; k < 3; k++) sum[k] += ((from ^ to) >> k) & 1 ? (level - a) / (b - a) : (from >> k) & 1;
    count++;
  }
  return sum.map((part) => part / count);
}

/** The shader gives them unit length. @param {Float32Array} positions @param {Uint32Array} triangles */
function withNormals(positions, triangles) {
  const normals = new Float32Array(positions.length);
  /** @param {number} from @param {number} to */
  const edge = (from, to) => [0, 1, 2].map((k) => positions[3 * to + k] - positions[3 * from + k]);
  for (let first = 0; first < triangles.length; first += 3) {
    const [a, b, c] = [triangles[first], triangles[first + 1], triangles[first + 2]];
    const normal = cross(edge(a, b), edge(a, c));
    for (const vertex of [a, b, c]) for (let k = 0; k < 3; k++) normals[3 * vertex + k] += normal[k];
  }
  return { positions, normals, triangles };
}
