// Puts the views and the cards of one job together. workspace.css arranges them for checking or for planning.

import { card } from "../common/card.js";
import { html, update } from "../common/dom.js";
import { mayWrite } from "../common/session.js";
import { downloads, warnings } from "../shell/job-parts.js";
import { extentOf } from "../slices/geometry.js";
import { slicePanes } from "../slices/panes.js";
import { anglesCard } from "./angles-card.js";
import { deviceCard } from "./device-card.js";
import { editsCard } from "./edits-card.js";
import { feedersCard } from "./feeders-card.js";
import { findingsCard } from "./findings-card.js";
import { mapPane } from "./map-pane.js";
import { modelPane } from "./model-pane.js";
import { regionCard } from "./region-card.js";
import { rerunCard } from "./rerun-card.js";
import { reviewCard } from "./review-card.js";
import { junctionCard, routeCard } from "./route-card.js";
import { cursorAt } from "./state.js";
import { statusLine } from "./status-line.js";
import { strip } from "./strip.js";
import { territoryCard } from "./territory-card.js";
import { toolbar } from "./toolbar.js";
import { Tools } from "./tools.js";

/** @import { Context } from "./types.js" */

/**
 * @param {Context} context @param {import("./editor.js").Editor} editor
 * @param {import("./model-pane.js").KeptSurface} surface @param {HTMLElement | null} sending
 */
export function workspace(context, editor, surface, sending) {
  const { job, hasVolume, store } = context;
  const [flat, model] = [mapPane(context), modelPane(context, surface)];
  const slices = hasVolume ? sliceHolder(context) : undefined;
  const tools = new Tools(context, editor, () => slices?.clientWidth === 0 && store.set({ task: "check" }));
  for (const pane of [flat, model]) pane.useTool = (click) => tools.use(click);

  /** @param {string} task @param {HTMLElement | false} element */
  const only = (task, element) => element && update(element, { "data-for": task });
  const panel = html(
    "aside",
    { class: "panel", "aria-label": "Cards" },
    only("check", reviewCard(context, editor)),
    job.warnings.length > 0 && card("warnings-card", `Warnings (${job.warnings.length})`, true, ...warnings(job)),
    only("plan", routeCard(context)),
    findingsCard(context),
    editsCard(context),
    ...[
      deviceCard(context),
      anglesCard(context, model),
      junctionCard(context),
      territoryCard(context),
      feedersCard(context),
    ].map((element) => only("plan", element)),
    only("check", hasVolume && mayWrite() && regionCard(context)),
    rerunCard(context),
    sending && card("sending-card", "Send to an archive", job.deliveries.length > 0, sending),
    card("downloads-card", "Downloads", false, downloads(job)),
  );
  const element = html(
    "div",
    { class: "map-page", "data-job": job.id },
    toolbar(context, editor, tools),
    html("div", { class: "views" }, flat.element, model.element, slices, strip(context), statusLine(context, tools)),
    panel,
  );
  store.watch(["task", "tool", "busy"], ({ task, tool, busy }) =>
    update(element, { "data-task": task, "data-tool": tool, "aria-busy": busy && "true" }),
  );
  return { element, flat, model };
}

/** Makes the slices when they are first seen, since a small screen has none while planning. @param {Context} context */
function sliceHolder(context) {
  const holder = html("div", { class: "slice-holder" });
  const { tree, store, signal } = context;
  const fillIfSeen = () => {
    if (holder.firstChild || holder.clientWidth === 0 || signal.aborted) return;
    if (!store.state.cursor) {
      const { middle } = extentOf(tree.nodes.map(({ position }) => position));
      store.set(cursorAt(context, tree.nodeAt(middle, Infinity) ?? 0));
    }
    holder.append(slicePanes(context).element);
  };
  // By then the page holds it, and has not been painted.
  store.watch(["task"], () => queueMicrotask(fillIfSeen));
  addEventListener("resize", fillIfSeen, { signal });
  return holder;
}
