// The 3D model. Without WebGL it is drawn from the centrelines, and all else works the same.

import { request } from "../common/api.js";
import { fill, html } from "../common/dom.js";
import { VESSEL_COLOUR, loadModel } from "../common/model.js";
import { attempt, hint } from "../common/widgets.js";
import { markSacs, shapesAtNodes, vertexColours } from "./paints.js";
import { TreePane } from "./tree-pane.js";

/** @import { Camera } from "../common/camera.js" */
/** @import { Surface } from "../common/surface.js" */
/** @import { Context } from "./types.js" */

/**
 * The surface outlives an edit, so that the old mesh is seen until the new one has come.
 * @typedef {{surface?: Surface, signal: AbortSignal}} KeptSurface
 */

/** @param {Context} context @param {KeptSurface} kept */
export function modelPane(context, kept) {
  const { job, tree, map, signal } = context;
  const sketch = html("canvas");
  const [layer, note] = [html("div", { class: "model" }, sketch), html("div", { class: "key" })];
  let draw = (/** @type {Camera} */ camera) => drawCentrelines(sketch, tree, camera);
  const pane = new TreePane(context, {
    name: "model",
    title: "3D model",
    points: tree.nodes.map(({ position }) => position),
    layer,
    tools: [],
    draw: (camera) => draw(camera),
  });
  pane.offerViews();
  pane.stage.append(note);
  // The model starts in the view that the map follows.
  pane.camera.turnTo(map.view === "side" ? 90 : 0, map.view === "top" ? -90 : 0);

  /** @param {Surface} surface */
  function adopt(surface) {
    draw = (camera) => surface.draw(camera);
    surface.canvas.addEventListener("webglcontextrestored", () => pane.redraw(), { signal });
    fill(layer, surface.canvas);
  }

  attempt(note, async () => {
    const url = job.results["mesh.glb"];
    if (kept.surface) {
      adopt(kept.surface);
      // If the new mesh never comes, the old one stays dimmed.
      layer.classList.add("outdated");
      const glb = await (await request(url, { signal })).arrayBuffer();
      signal.throwIfAborted();
      kept.surface.load(glb);
      layer.classList.remove("outdated");
    } else {
      const surface = await loadModel(url, kept.signal);
      signal.throwIfAborted();
      if (!surface) return fill(note, hint("WebGL is not available, so the model is drawn from its centrelines."));
      adopt((kept.surface = surface));
    }
    linkToMap(kept.surface, pane, context);
    pane.redraw();
  });
  return pane;
}

/** Picks and colours by the vertices' places on the tree. @param {Surface} surface @param {TreePane} pane @param {Context} context */
function linkToMap(surface, pane, context) {
  const { tree, store, signal } = context;
  pane.insideAt = (x, y) => surface.insideAt(pane.camera, x, y);
  const { places, aneurysms } = surface;
  if (!places) return;
  pane.nodeAt = (x, y) => {
    const vertex = surface.vertexAt(pane.camera, x, y);
    if (vertex === undefined || places.branch[vertex] < 0) return undefined;
    const branch = places.branch[vertex];
    return tree.branches[branch].nodes[Math.round(tree.locate(branch, places.along[vertex]))];
  };
  const paint = () => {
    if (!store.state.drawn) return;
    const colours = vertexColours(shapesAtNodes(store.state.drawn.layer, context), tree, places);
    if (aneurysms) markSacs(colours, aneurysms);
    surface.paint(colours);
    pane.redraw();
  };
  store.watch(["drawn"], paint);
  const themes = new MutationObserver(paint);
  themes.observe(document.documentElement, { attributeFilter: ["data-theme"] });
  signal.addEventListener("abort", () => themes.disconnect());
}

/** @param {HTMLCanvasElement} canvas @param {Context["tree"]} tree @param {Camera} camera */
function drawCentrelines(canvas, tree, camera) {
  [canvas.width, canvas.height] = [camera.width * devicePixelRatio, camera.height * devicePixelRatio];
  const pen = canvas.getContext("2d");
  if (!pen) return;
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.strokeStyle = VESSEL_COLOUR;
  pen.lineCap = "round";
  const places = tree.nodes.map(({ position }) => camera.project(position));
  for (const { id, parent, radius } of tree.nodes) {
    pen.lineWidth = Math.max(1, 2 * radius * camera.scale);
    pen.beginPath();
    for (const end of [id, parent ?? id]) pen.lineTo(places[end][0], places[end][1]);
    pen.stroke();
  }
}
