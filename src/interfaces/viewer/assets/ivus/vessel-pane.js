// The vessel in 3D, with the catheter's path, the current frame's ring and a measurement drawn over it.

import { outline } from "../common/glb.js";
import { fill, html, svg } from "../common/dom.js";
import { Pane } from "../common/pane.js";
import { button } from "../common/widgets.js";
import { nearestStation, pointAt } from "./tube.js";

/** @import { Camera, Point } from "../common/camera.js" */
/** @import { Cursor, inSpace } from "./lumen.js" */
/** @import { Surfaces } from "./surfaces.js" */

/** How many contours stand in for the surfaces without WebGL. */
const RIBS = 80;
const KEYS = "Page Up and Page Down change the frame. M measures, Enter picks the middle, and Escape clears.";

/** @param {ReturnType<typeof inSpace>} vessel @param {Surfaces | undefined} surfaces @param {Cursor} cursor @param {AbortSignal} signal */
export function vesselPane({ path, rings, axis }, surfaces, cursor, signal) {
  const overlay = svg("svg", { class: "overlay", "aria-hidden": "true" });
  const layer = html("div", { class: "model" }, surfaces?.canvas, overlay);
  const ribs = surfaces ? [] : rings.filter((_, index) => index % Math.ceil(rings.length / RIBS) === 0);
  /** The measurement's ends, while measuring. @type {Point[] | undefined} */
  let ends;
  const distance = html("output", { class: "angles", "aria-label": "Distance" });
  const toggle = button("Measure", () => measure(ends ? undefined : []), { "aria-pressed": "false" });

  /** @param {Camera} camera */
  function draw(camera) {
    surfaces?.draw(camera);
    /** @param {Point[]} points */
    const seen = (points) => points.map((point) => camera.project(point).slice(0, 2)).join(" ");
    const marks = (ends ?? []).map((end) => camera.project(end));
    fill(
      overlay,
      ...ribs.map((ring) => svg("polygon", { class: "rib", points: seen(ring) })),
      svg("polyline", { class: "path", points: seen(path) }),
      svg("polygon", { class: "ring", points: seen(rings[cursor.state.index]) }),
      ends && svg("polyline", { class: "measure", points: seen(ends) }),
      ...marks.map(([cx, cy]) => svg("circle", { class: "measured", cx, cy, r: 4 })),
      marks[1] && svg("text", { class: "measured", x: marks[1][0] + 9, y: marks[1][1] - 9 }, distance.value),
    );
  }
  const points = outline(new Float32Array(rings.flat(2)));
  const tools = surfaces ? [distance, toggle] : [];
  const pane = new Pane({ name: "vessel", title: "Vessel", points, margin: 2, layer, tools, keys: KEYS, draw }, signal);

  /** @param {Point[] | undefined} points */
  function measure(points) {
    ends = points;
    const [from, to] = ends ?? [];
    const length = to && `${Math.hypot(...to.map((at, k) => at - from[k])).toFixed(2)} mm`;
    fill(distance, ends && (length ?? `Pick the ${from ? "second" : "first"} point`));
    toggle.setAttribute("aria-pressed", `${Boolean(ends)}`);
    pane.element.classList.toggle("measuring", Boolean(ends));
    pane.redraw();
  }

  /** @param {number} x @param {number} y @param {number} reach */
  function tap(x, y, reach) {
    const point = surfaces ? pointAt(surfaces.shown(), axis, pane.camera, x, y) : ribAt(ribs, pane.camera, x, y, reach);
    if (!point) return;
    cursor.set({ index: nearestStation(axis, point) });
    if (ends) measure(ends.length === 1 ? [ends[0], point] : [point]);
  }

  /** @param {number} frames */
  const step = (frames) => cursor.set({ index: Math.max(0, Math.min(rings.length - 1, cursor.state.index + frames)) });
  pane.gestures = { tap };
  pane.keys = {
    pageup: () => step(-1),
    pagedown: () => step(1),
    enter: () => tap(pane.camera.width / 2, pane.camera.height / 2, Infinity),
    m: () => surfaces && toggle.click(),
    escape: () => measure(undefined),
  };
  pane.offerViews();
  // A pullback that runs towards the viewer would show as one ring.
  const run = path[path.length - 1].map((at, k) => Math.abs(at - path[0][k]));
  if (run[1] > Math.max(run[0], run[2])) pane.camera.turnTo(90, 0);
  surfaces?.onChange(() => pane.redraw());
  cursor.watch(["index"], () => pane.redraw());
  return pane.element;
}

/** @param {Point[][]} ribs @param {Camera} camera @param {number} x @param {number} y @param {number} reach */
function ribAt(ribs, camera, x, y, reach) {
  let [least, nearest] = [reach, /** @type {Point | undefined} */ (undefined)];
  for (const point of ribs.flat()) {
    const [across, down] = camera.project(point);
    const off = Math.hypot(across - x, down - y);
    if (off < least) [least, nearest] = [off, point];
  }
  return nearest;
}
