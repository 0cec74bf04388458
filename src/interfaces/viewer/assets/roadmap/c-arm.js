// A virtual C-arm around a patient on the table, seen from beyond the feet. It is drawn as SVG, far parts first.

import { fill, html, svg } from "../common/dom.js";
import { listen } from "../common/gestures.js";

/** @typedef {{primary: number, secondary: number}} Angles In degrees. LAO and cranial are positive. */
/** @typedef {number[]} Vector In patient coordinates, in centimetres from the isocentre. */
/** @typedef {{depth: number, shape: SVGElement}} Part */

const RADIUS = 58;
const DEGREES_PER_PIXEL = 0.6;
/** @type {Record<string, [number, number]>} */
const KEYS = { ArrowLeft: [-5, 0], ArrowRight: [5, 0], ArrowUp: [0, 5], ArrowDown: [0, -5] };
/** From the feet, above, and a little to the left, so that LAO leans right and cranial leans away. */
const EYE = { right: [0.766, 0, 0.643], up: [-0.166, -0.966, 0.198], away: [-0.621, 0.259, 0.74] };

/** @param {(primary: number, secondary: number) => void} turn Called with a change in degrees. */
export function cArm(turn) {
  const drawing = svg("svg", { viewBox: "-88 -68 164 136", "aria-hidden": "true" });
  const label = "Virtual C-arm. Drag it, or turn it with the arrow keys.";
  const element = html("div", { class: "c-arm", tabindex: 0, role: "application", "aria-label": label }, drawing);
  const ignore = () => {};
  const drag = (/** @type {number} */ x, /** @type {number} */ y) =>
    turn(x * DEGREES_PER_PIXEL, -y * DEGREES_PER_PIXEL);
  listen(element, { drag, zoom: ignore, tap: ignore, hover: ignore, leave: ignore });
  element.addEventListener("keydown", (event) => {
    if (!(event.key in KEYS)) return;
    event.preventDefault();
    turn(...KEYS[event.key]);
  });
  /** @param {Angles} angles */
  function show(angles) {
    const parts = [...patient(), ...arm(angles)].sort((a, b) => b.depth - a.depth);
    fill(drawing, ...parts.map((part) => part.shape));
  }
  return { element, show };
}

/** @param {Angles} angles @returns {Part[]} */
function arm({ primary, secondary }) {
  const [a, b] = [primary, secondary].map((degrees) => (degrees * Math.PI) / 180);
  const beam = [Math.sin(a) * Math.cos(b), -Math.cos(a) * Math.cos(b), Math.sin(b)];
  const right = [Math.cos(a), Math.sin(a), 0];
  const up = [-Math.sin(a) * Math.sin(b), Math.cos(a) * Math.sin(b), Math.cos(b)];
  /** @param {number} x @param {number} y @param {number} z */
  const place = (x, y, z) => beam.map((along, axis) => x * right[axis] + y * up[axis] + z * along);
  // The arm reaches around the top of the head.
  const onArc = (/** @type {number} */ step) =>
    place(0, RADIUS * Math.sin((Math.PI * step) / 24), RADIUS * Math.cos((Math.PI * step) / 24));
  const arc = Array.from({ length: 24 }, (_, step) => part("arc", [onArc(step), onArc(step + 1)]));
  const corners = square(13).map(([x, y]) => place(x, y, 38));
  const rays = corners.map((corner, at) => part("beam", [place(0, 0, -44), corner, corners[(at + 1) % 4]]));
  return [
    ...arc,
    ...rays,
    part("arc", [place(0, 0, 46), onArc(0)]),
    ...box("detector", place, 16, 38, 44),
    ...box("tube", place, 7, -60, -44),
  ];
}

/** @returns {Part[]} */
function patient() {
  const [cx, cy] = onScreen([0, 0, 0]);
  const outline = [[-7, 14], [7, 14], [7, -12], [21, -16], [21, -104], [-21, -104], [-21, -16], [-7, -12]]; // prettier-ignore
  const table = outline.map(([x, z]) => [x, 10, z]);
  const trunk = [[-12, -21], [12, -21], [9, -54], [-9, -54]].map(([x, z]) => [x, 2, z]); // prettier-ignore
  const legs = [-7, 7].map((x) => part("body", [-54, -98].map((z) => [x, 3, z]))); // prettier-ignore
  const head = svg("circle", { class: "head", cx, cy, r: 9 });
  const shapes = [part("table", table).shape, head, part("body", trunk).shape, ...legs.map((leg) => leg.shape)];
  return [{ depth: -20, shape: svg("g", { opacity: 0.85 }, ...shapes) }];
}

/** @param {string} name @param {(x: number, y: number, z: number) => Vector} place @param {number} half @param {number} from @param {number} to */
function box(name, place, half, from, to) {
  const [low, high] = [from, to].map((z) => square(half).map(([x, y]) => place(x, y, z)));
  const sides = low.map((corner, at) => [corner, low[(at + 1) % 4], high[(at + 1) % 4], high[at]]);
  return [low, high, ...sides].map((face) => part(name, face));
}

/** @param {number} half */
function square(half) {
  return [[-half, -half], [half, -half], [half, half], [-half, half]]; // prettier-ignore
}

/** @param {string} name @param {Vector[]} corners @returns {Part} */
function part(name, corners) {
  const depth = corners.reduce((sum, corner) => sum + dot(corner, EYE.away), 0) / corners.length;
  return { depth, shape: svg("polygon", { class: name, points: corners.map(onScreen).join(" ") }) };
}

/** @param {Vector} point */
function onScreen(point) {
  return [dot(point, EYE.right), -dot(point, EYE.up)];
}

/** @param {Vector} a @param {Vector} b */
function dot(a, b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}
