// The page of a surface job.

import { getJson } from "../common/api.js";
import { card, figures } from "../common/card.js";
import { fill, html } from "../common/dom.js";
import { loadModel } from "../common/model.js";
import { Pane } from "../common/pane.js";
import { hint, message } from "../common/widgets.js";
import { downloads, warnings } from "../shell/job-parts.js";

/** @type {import("../shell/job.js").Page} */
export async function show(main, job, _settings, signal) {
  const [{ triangles, area, volume, mask_volume, deviation }, surface] = await Promise.all([
    getJson(job.results["surface.json"], signal),
    loadModel(job.results["mesh.glb"], signal),
  ]);
  const size = {
    Area: `${significant(area / 100)} cm²`,
    Volume: `${significant(volume / 1000)} ml`,
    Triangles: triangles.toLocaleString("en"),
  };
  const [Median, Mean, Largest] = [deviation.median, deviation.mean, deviation.max].map((mm) => `${mm.toFixed(2)} mm`);
  const share = hint(`The surface holds ${((100 * volume) / mask_volume).toFixed(1)} % of the mask's volume.`);
  const panel = html(
    "aside",
    { class: "panel", "aria-label": "Figures" },
    job.warnings.length > 0 && card("warnings-card", `Warnings (${job.warnings.length})`, true, ...warnings(job)),
    card("size-card", "Surface", true, figures(size)),
    card("deviation-card", "Deviation from the mask", true, figures({ Median, Mean, Largest }), share),
    card("downloads-card", "Downloads", true, downloads(job), hint("glTF is in metres; STL and PLY in millimetres.")),
  );
  const model = surface ? modelPane(surface, signal) : message("No 3D model", hint("WebGL is not available."));
  fill(main, html("div", { class: "surface-page" }, model, panel));
}

/** @param {import("../common/surface.js").Surface} surface @param {AbortSignal} signal */
function modelPane(surface, signal) {
  const layer = html("div", { class: "model" }, surface.canvas);
  const picture = { name: "model", title: "3D model", points: surface.outline(), margin: 0, layer, tools: [] };
  const pane = new Pane({ ...picture, draw: (camera) => surface.draw(camera) }, signal);
  pane.offerViews();
  surface.canvas.addEventListener("webglcontextrestored", () => pane.redraw());
  return pane.element;
}

/** @param {number} value */
function significant(value) {
  return value.toLocaleString("en", { maximumSignificantDigits: 4 });
}
