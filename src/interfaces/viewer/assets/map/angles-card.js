import { getJson, jobUrl } from "../common/api.js";
import { fill, html } from "../common/dom.js";
import { latest } from "../common/latest.js";
import { errorNotice, hint } from "../common/widgets.js";
import { card, entry } from "../common/card.js";
import { percent } from "../common/format.js";

/** @import { Context, WorkingAngle } from "./types.js" */

/** Millimetres before a plain target that a working angle should show. */
const APPROACH = 15;

/** C-arm angles for the target, each of which turns the model. @param {Context} context @param {import("../common/pane.js").Pane} model */
export function anglesCard(context, model) {
  const { job, tree, store, signal } = context;
  const body = html("div", { class: "stack" });
  const element = card("angles-card", "Working angles", true, body);
  const load = latest(body, (error) => fill(body, errorNotice(error)));
  let shown = "";
  store.watch(["route", "junction"], () => {
    const subject = subjectOf(context);
    element.hidden = !subject;
    const url = subject && jobUrl(job.id, "/working-angle", subject.query);
    if (!url || url === shown) return;
    shown = url;
    load(
      () => getJson(url, signal),
      (/** @type {{views: WorkingAngle[]}} */ { views }) => {
        const rows = views.map(({ primary, secondary, label, foreshortening, overlap }) =>
          entry(label, `Foreshortening ${percent(100 * foreshortening)} · overlap ${percent(100 * overlap)}`, () => {
            model.camera.turnTo(primary, secondary);
            model.camera.centre = tree.nodes[subject.node].position;
            model.camera.span = Math.min(model.camera.span, Math.max(50, 25 * tree.nodes[subject.node].radius));
            model.moved();
            model.element.scrollIntoView({ block: "nearest" });
          }),
        );
        fill(body, hint(`For ${subject.name}, best first.`), html("div", { class: "entries" }, ...rows));
      },
    );
  });
  return element;
}

/** @param {Context} context */
function subjectOf({ store, findings }) {
  const { route, junction } = store.state;
  if (!route) return undefined;
  if (junction !== undefined) return { name: "the chosen junction", node: junction, query: { junction } };
  const node = route.nodes[route.nodes.length - 1];
  const aneurysm = findings.aneurysms.findIndex((sac) => sac.node === node || sac.dome_node === node);
  if (aneurysm >= 0) return { name: `the neck of A${aneurysm + 1}`, node, query: { aneurysm } };
  const narrowing = findings.narrowings.findIndex((site) => site.node === node);
  if (narrowing >= 0) {
    const [from, to] = findings.narrowings[narrowing].nodes;
    if (from !== to) return { name: `narrowing N${narrowing + 1}`, node, query: { from, to } };
  }
  const first = route.profile.distance.findLastIndex((distance) => distance <= route.length - APPROACH);
  return { name: "the approach to the target", node, query: { from: route.nodes[Math.max(0, first)], to: node } };
}
