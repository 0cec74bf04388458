import { html } from "../common/dom.js";
import { button, hint } from "../common/widgets.js";
import { card, entry, pointsAt } from "../common/card.js";
import { millimetres, percent } from "../common/format.js";
import { setTarget } from "./state.js";

/** @import { Aneurysm, Context, Narrowing } from "./types.js" */

/** @param {Context} context */
export function findingsCard(context) {
  const { job, findings } = context;
  const rows = [
    ...findings.aneurysms.map((sac, index) => aneurysmRow(sac, `A${index + 1}`, context)),
    ...findings.narrowings.map((site, index) => narrowingRow(site, `N${index + 1}`, context)),
  ];
  const none = job.results["findings.json"]
    ? "None found. That does not rule one out."
    : "This job did not look for any; run it again.";
  return card(
    "findings-card",
    "Candidate findings",
    true,
    html("div", { class: "entries" }, ...rows),
    hint(rows.length > 0 ? "Found by shape; judge each in the scan." : none),
  );
}

/** @param {Aneurysm} sac @param {string} name @param {Context} context */
function aneurysmRow(sac, name, context) {
  const row = findingRow(sac, `${name} · Aneurysm, ${millimetres(sac.dome_diameter)}`, context, [
    `Neck ${millimetres(sac.neck_diameter)} · height ${millimetres(sac.height)} · ${sac.volume.toFixed(0)} mm³`,
    ...morphology(sac),
  ]);
  if (sac.dome_node === sac.node) return row;
  /** @param {string} label @param {number} node */
  const target = (label, node) => {
    const choose = button(label, () => setTarget(context, node), { "aria-label": `${label} of ${name}` });
    return showsTarget(choose, context.store, node);
  };
  const targets = [target("To the neck", sac.node), target("Into the dome", sac.dome_node)];
  return html("div", { class: "sac" }, row, html("div", { class: "row" }, ...targets));
}

/** Lines of the measures that jobs of the first release lack. @param {Aneurysm} sac */
function morphology(sac) {
  /** @param {string} label @param {number | null | undefined} value */
  const figure = (label, value, unit = "") => (typeof value === "number" ? `${label} ${value.toFixed(1)}${unit}` : "");
  const lines = [
    [figure("Largest Ø", sac.max_diameter, " mm"), figure("neck width", sac.neck_width, " mm")],
    [
      figure("Aspect", sac.aspect_ratio),
      figure("dome/neck", sac.dome_to_neck_ratio),
      figure("size ratio", sac.size_ratio),
    ],
    [figure("Parent", sac.parent_diameter_before, " mm"), figure("beyond", sac.parent_diameter_after, " mm")],
  ];
  return lines.map((figures) => figures.filter(Boolean).join(" · ")).filter(Boolean);
}

/** @param {Narrowing} site @param {string} name @param {Context} context */
function narrowingRow(site, name, context) {
  const reference = site.reference ? ` (${site.reference} reference)` : "";
  return findingRow(site, `${name} · Narrowing, ${percent(site.diameter_percent)}`, context, [
    `Ø ${site.diameter.toFixed(1)} of ${millimetres(site.reference_diameter)}${reference}`,
    `${percent(site.area_percent)} of area · ${millimetres(site.length)} long`,
  ]);
}

/** @param {Aneurysm | Narrowing} finding @param {string} title @param {Context} context @param {string[]} lines */
function findingRow(finding, title, context, [first, ...others]) {
  const { node, confidence } = finding;
  const row = entry(title, first, () => setTarget(context, node));
  if ("confirmed" in finding && finding.confirmed) others.push("Marked by a person");
  else if (typeof confidence === "number") others.push(`Confidence ${confidence.toFixed(2)}`);
  row.append(...others.map((line) => html("span", { class: "hint" }, line)));
  return showsTarget(row, context.store, node);
}

/** Is pressed while the route ends at the node. @param {HTMLElement} element @param {Context["store"]} store @param {number} node */
function showsTarget(element, store, node) {
  store.watch(["to"], ({ to }) => (element.ariaPressed = String(node === to)));
  return pointsAt(element, store, node);
}
