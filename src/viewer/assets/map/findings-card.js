import { html } from "../common/dom.js";
import { hint } from "../common/widgets.js";
import { card, entry, pointsAt } from "../common/card.js";
import { millimetres, percent } from "../common/format.js";
import { setTarget } from "./state.js";

/** @param {import("./types.js").Context} context */
export function findingsCard({ job, findings, store }) {
  const items = [
    ...findings.aneurysms.map((sac, index) => ({
      node: sac.node,
      title: `A${index + 1} · Aneurysm, ${millimetres(sac.dome_diameter)}`,
      detail: `Neck ${millimetres(sac.neck_diameter)} · height ${millimetres(sac.height)} · ${sac.volume.toFixed(0)} mm³`,
    })),
    ...findings.narrowings.map((site, index) => ({
      node: site.node,
      title: `N${index + 1} · Narrowing, ${percent(site.diameter_percent)}`,
      detail: `Ø ${site.diameter.toFixed(1)} of ${millimetres(site.reference_diameter)} · ${percent(site.area_percent)} of area · ${millimetres(site.length)} long`,
    })),
  ];
  const rows = items.map(({ node, title, detail }) =>
    pointsAt(
      entry(title, detail, () => setTarget(store, node)),
      store,
      node,
    ),
  );
  store.watch(["to"], ({ to }) => rows.forEach((row, index) => (row.ariaPressed = String(items[index].node === to))));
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
