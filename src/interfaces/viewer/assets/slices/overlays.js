// What is drawn over a slice. The slices are dark in both themes, so these colours are fixed.

import { millimetres } from "../common/format.js";
import { PLANES, clamp, distance, flatten } from "./geometry.js";

/** @import { Point, TreeNode } from "../map/types.js" */
/** @import { SliceCamera } from "./camera.js" */
/** @import { Flat, Plane, SliceGrid } from "./geometry.js" */
/** @import { Slice } from "./slice.js" */

/** @typedef {{pen: CanvasRenderingContext2D, camera: SliceCamera, plane: Plane, grid: SliceGrid, slice: Slice}} Scene */

const COLOURS = { outline: "#35e0cf", centreline: "#2f7dff", highlight: "#ff5fd2", ruler: "#ffc247", casing: "#000" };
/** A centreline this close to a slice is drawn on it. */
const NEAR_MM = 0.75;
/** The crosshair stops this far from the cursor. */
const GAP = { mm: 5, minPixels: 12, maxShare: 0.3 };

/** @param {Scene} scene */
export function drawOutline({ pen, camera, plane, grid, slice }) {
  const { corner, pixel } = grid.frame(plane);
  const [width, height] = pixel.map((side) => side * camera.scale);
  const path = new Path2D();
  path.addPath(slice.outline, new DOMMatrix([width, 0, 0, height, ...camera.toScreen([corner[0], corner[1]])]));
  // Finer when zoomed out, where it would cover the thin vessels.
  stroke(pen, path, COLOURS.outline, clamp(0.6 * Math.min(width, height), 0.5, 1.25));
}

/** @param {Scene} scene @param {TreeNode[]} nodes */
export function drawCentrelines(scene, nodes) {
  const [path, near] = [new Path2D(), band(scene)];
  for (const { parent, position } of nodes) {
    if (parent !== null) addSegment(path, scene, nodes[parent].position, position, near);
  }
  stroke(scene.pen, path, COLOURS.centreline, clamp(0.35 * scene.camera.scale, 0.75, 2));
}

/** Solid where it meets the slice, and faint where it runs before or behind it. @param {Scene} scene @param {Point[]} points */
export function drawHighlight(scene, points) {
  const [whole, within, near] = [new Path2D(), new Path2D(), band(scene)];
  points.forEach((point, index) => {
    const from = points[index - 1] ?? point;
    addSegment(whole, scene, from, point, [-Infinity, Infinity]);
    addSegment(within, scene, from, point, near);
  });
  stroke(scene.pen, whole, COLOURS.highlight, 1.25, 0.5);
  stroke(scene.pen, within, COLOURS.highlight, 2.5);
}

/** The lines of the other two planes, and the faces of their slabs. @param {Scene} scene @param {Point} cursor @param {number} thickness */
export function drawCrosshair({ pen, camera, plane, grid }, cursor, thickness) {
  const centre = camera.toScreen(flatten(plane, cursor));
  const sides = [camera.width, camera.height];
  const gap = clamp(GAP.mm * camera.scale, GAP.minPixels, GAP.maxShare * Math.min(...sides));
  [plane.across, plane.down].forEach((axis, side) => {
    const { colour } = PLANES.filter(({ normal }) => normal === axis)[0];
    /** @param {number[]} offsets */
    const lines = (offsets) => {
      const [path, along] = [new Path2D(), centre[1 - side]];
      for (const fixed of offsets.map((offset) => Math.floor(centre[side] + offset) + 0.5)) {
        [0, Math.max(0, along - gap), along + gap, Math.max(along + gap, sides[1 - side])].forEach((moving, end) => {
          const [x, y] = side === 0 ? [fixed, moving] : [moving, fixed];
          path[end % 2 ? "lineTo" : "moveTo"](x, y);
        });
      }
      return path;
    };
    stroke(pen, lines([0]), colour, 1, 0.65);
    const reach = grid.reach(axis, thickness);
    const half = (grid.thickness(axis, reach) / 2) * camera.scale;
    if (reach > 0) stroke(pen, lines([-half, half]), colour, 1, 0.35, [2, 5]);
  });
}

/** @param {Scene} scene @param {Flat[]} ends */
export function drawRuler({ pen, camera }, ends) {
  const [from, to] = ends.map((end) => camera.toScreen(end));
  const length = distance(from, to) || 1;
  const tick = [(4 * (from[1] - to[1])) / length, (4 * (to[0] - from[0])) / length];
  const path = new Path2D();
  path.moveTo(...from);
  path.lineTo(...to);
  for (const [x, y] of [from, to]) {
    path.moveTo(x - tick[0], y - tick[1]);
    path.lineTo(x + tick[0], y + tick[1]);
  }
  stroke(pen, path, COLOURS.casing, 3, 0.6);
  stroke(pen, path, COLOURS.ruler, 1.25);

  const label = millimetres(distance(ends[0], ends[1]));
  const [x, y] = from[0] > to[0] ? from : to;
  pen.font = "600 12px Inter, system-ui, sans-serif";
  const left = Math.min(x + 8, camera.width - pen.measureText(label).width - 4);
  if (x < 0 || Math.min(from[0], to[0]) > camera.width) return;
  Object.assign(pen, { lineWidth: 3, lineJoin: "round", strokeStyle: COLOURS.casing, fillStyle: COLOURS.ruler });
  pen.strokeText(label, left, y - 7);
  pen.fillText(label, left, y - 7);
}

/** The coordinates through the plane between which a line counts as on the slice. @param {Scene} scene */
function band({ plane, grid, slice }) {
  const half = Math.max(NEAR_MM, grid.thickness(plane.normal, slice.reach) / 2);
  return [slice.at - half, slice.at + half];
}

/** Adds the part of a segment that lies in a band. @param {Path2D} path @param {Scene} scene @param {Point} from @param {Point} to @param {number[]} band */
function addSegment(path, { camera, plane }, from, to, band) {
  const start = from[plane.normal];
  const rise = to[plane.normal] - start;
  if (Math.max(start, start + rise) < band[0] || Math.min(start, start + rise) > band[1]) return;
  const [a, b] = [from, to].map((point) => camera.toScreen(flatten(plane, point)));
  const [first, last] = rise === 0 ? [0, 1] : band.map((face) => clamp((face - start) / rise, 0, 1));
  path.moveTo(a[0] + (b[0] - a[0]) * first, a[1] + (b[1] - a[1]) * first);
  // A canvas leaves out a line without length, such as that of a vessel at right angles to the slice.
  path.lineTo(a[0] + (b[0] - a[0]) * last + 0.01, a[1] + (b[1] - a[1]) * last);
}

/** @param {CanvasRenderingContext2D} pen @param {Path2D} path @param {string} strokeStyle @param {number} lineWidth @param {number[]} dashes */
function stroke(pen, path, strokeStyle, lineWidth, globalAlpha = 1, dashes = []) {
  pen.save();
  Object.assign(pen, { strokeStyle, lineWidth, globalAlpha, lineCap: "round" });
  pen.setLineDash(dashes);
  pen.stroke(path);
  pen.restore();
}
