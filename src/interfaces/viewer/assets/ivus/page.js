// The page of an ivus job.

import { getJson } from "../common/api.js";
import { card } from "../common/card.js";
import { fill, html } from "../common/dom.js";
import { Store } from "../common/store.js";
import { hint } from "../common/widgets.js";
import { downloads, warnings } from "../shell/job-parts.js";
import { areaChart } from "./area-chart.js";
import { figureCards } from "./figures.js";
import { framePane } from "./frame-pane.js";
import { inSpace } from "./lumen.js";
import { loadSurfaces } from "./surfaces.js";
import { vesselPane } from "./vessel-pane.js";

/** @import { Job } from "../common/api.js" */
/** @import { Cursor, Lumen } from "./lumen.js" */

/** @type {import("../shell/job.js").Page} */
export async function show(main, job, _settings, signal) {
  /** @type {Lumen} */
  const lumen = await getJson(job.results["lumen.json"], signal);
  const cursor = new Store({ index: lumen.smallest.frame - lumen.frames[0].frame });
  const [vessel, frame] = await Promise.all([
    vesselParts(job, lumen, cursor, signal),
    framePane(job.results["frames.bin"], lumen, cursor, signal),
  ]);
  const panel = html(
    "aside",
    { class: "panel", "aria-label": "Figures" },
    job.warnings.length > 0 && card("warnings-card", `Warnings (${job.warnings.length})`, true, ...warnings(job)),
    ...figureCards(lumen, cursor),
    vessel?.card,
    card("downloads-card", "Downloads", true, downloads(job)),
  );
  fill(
    main,
    html(
      "div",
      { class: lumen.path === "straight" ? "ivus-page straight" : "ivus-page" },
      vessel?.pane,
      frame,
      areaChart(lumen, cursor, signal),
      panel,
    ),
  );
}

/** Nothing, for a pullback without lengths. @param {Job} job @param {Lumen} lumen @param {Cursor} cursor @param {AbortSignal} signal */
async function vesselParts(job, lumen, cursor, signal) {
  if (!lumen.echo) return undefined;
  const vessel = inSpace(lumen);
  const surfaces = await loadSurfaces(job, lumen.echo, vessel.axis, signal);
  const plain = hint("WebGL 2 is not available, so the lumen is drawn from its contours, without the wall.");
  return {
    pane: vesselPane(vessel, surfaces, cursor, signal),
    card: surfaces?.card ?? card("look-card", "3D view", true, plain),
  };
}
