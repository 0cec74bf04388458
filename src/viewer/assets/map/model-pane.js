// The 3D model. Without WebGL it is drawn from the centrelines, and all else works the same.

import { request } from "../common/api.js";
import { fill, html } from "../common/dom.js";
import { attempt, button, hint } from "../common/widgets.js";
import { Pane } from "./pane.js";

/** @import { Camera } from "./camera.js" */
/** @import { Context } from "./types.js" */

const COLOUR = "#d9605a";

/** @param {Context} context */
export function modelPane(context) {
  const { job, tree, map, signal } = context;
  const sketch = html("canvas");
  const layer = html("div", { class: "model" }, sketch);
  const [angles, note] = [html("output", { class: "angles", "aria-live": "off" }), html("div", { class: "key" })];
  let draw = (/** @type {Camera} */ camera) => drawCentrelines(sketch, tree, camera);
  /** @param {string} label @param {number} primary */
  const preset = (label, primary) =>
    button(label, () => {
      pane.camera.turnTo(primary, 0);
      pane.moved();
    });
  const pane = new Pane(context, {
    name: "model",
    title: "3D model",
    points: tree.nodes.map(({ position }) => position),
    layer,
    tools: [angles, preset("AP", 0), preset("Lateral", 90)],
    draw(camera) {
      fill(angles, camera.label);
      draw(camera);
    },
  });
  pane.stage.append(note);
  // The model starts in the view that the map follows.
  pane.camera.turnTo(map.view === "side" ? 90 : 0, map.view === "top" ? -90 : 0);

  attempt(note, async () => {
    const canvas = html("canvas", { class: "surface" });
    const gl = canvas.getContext("webgl2", { antialias: true });
    if (!gl) return fill(note, hint("WebGL is not available, so the model is drawn from its centrelines."));
    const [{ surface }, response] = await Promise.all([
      import("./surface.js"),
      request(job.results["mesh.glb"], { signal }),
    ]);
    draw = surface(gl, await response.arrayBuffer(), COLOUR, signal);
    canvas.addEventListener("webglcontextrestored", () => pane.redraw());
    fill(layer, canvas);
    pane.redraw();
  });
  return pane;
}

/** @param {HTMLCanvasElement} canvas @param {Context["tree"]} tree @param {Camera} camera */
function drawCentrelines(canvas, tree, camera) {
  [canvas.width, canvas.height] = [camera.width * devicePixelRatio, camera.height * devicePixelRatio];
  const pen = canvas.getContext("2d");
  if (!pen) return;
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.strokeStyle = COLOUR;
  pen.lineCap = "round";
  const places = tree.nodes.map(({ position }) => camera.project(position));
  for (const { id, parent, radius } of tree.nodes) {
    pen.lineWidth = Math.max(1, 2 * radius * camera.scale);
    pen.beginPath();
    for (const end of [id, parent ?? id]) pen.lineTo(places[end][0], places[end][1]);
    pen.stroke();
  }
}
