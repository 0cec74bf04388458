// The page of a map job.

import { getJson } from "../common/api.js";
import { fill, html } from "../common/dom.js";
import { deliveries } from "../shell/deliveries.js";
import { downloads, warnings } from "../shell/job-parts.js";
import { anglesCard } from "./angles-card.js";
import { card } from "../common/card.js";
import { deviceCard } from "./device-card.js";
import { findingsCard } from "./findings-card.js";
import { mapPane } from "./map-pane.js";
import { modelPane } from "./model-pane.js";
import { rerunCard } from "./rerun-card.js";
import { junctionCard, routeCard } from "./route-card.js";
import { keepInAddress, restore } from "./state.js";
import { strip } from "./strip.js";
import { territoryCard } from "./territory-card.js";
import { Tree } from "./tree.js";

/** @type {import("../shell/job.js").Page} */
export async function show(main, job, settings, signal) {
  const names = ["tree.json", "map.json", "findings.json", "review.json"];
  const [file, map, findings = { narrowings: [], aneurysms: [] }, review] = await Promise.all(
    names.map((name) => job.results[name] && getJson(job.results[name], signal)),
  );
  const sending = await deliveries(job, signal);
  const tree = new Tree(file);
  const context = { job, tree, map, findings, signal, store: restore(settings, tree.nodes.length) };
  const flat = mapPane(context, review?.warnings ?? []);
  const model = modelPane(context);
  const panel = html(
    "aside",
    { class: "panel", "aria-label": "Plan" },
    job.warnings.length > 0 && card("warnings-card", `Warnings (${job.warnings.length})`, true, ...warnings(job)),
    routeCard(context),
    findingsCard(context),
    deviceCard(context),
    anglesCard(context, model),
    junctionCard(context),
    territoryCard(context),
    rerunCard(context),
    sending && card("sending-card", "Send to an archive", job.deliveries.length > 0, sending),
    card("downloads-card", "Downloads", false, downloads(job)),
  );
  fill(main, html("div", { class: "map-page" }, flat.element, model.element, strip(context), panel));
  keepInAddress(context);
}
