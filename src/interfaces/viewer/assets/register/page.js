// The page of a register job.

import { getJson } from "../common/api.js";
import { card, figures } from "../common/card.js";
import { fill, html } from "../common/dom.js";
import { percent } from "../common/format.js";
import { hint, sentence } from "../common/widgets.js";
import { downloads, warnings } from "../shell/job-parts.js";

/** @type {import("../shell/job.js").Page} */
export async function show(main, job, _settings, signal) {
  const { moving_to_fixed, fit } = await getJson(job.results["transform.json"], signal);
  const src = job.results["checkerboard.png"];
  const picture = html(
    "figure",
    {},
    html("a", { href: src }, html("img", { src, alt: "Both volumes in alternate squares, in three planes" })),
    html("figcaption", { class: "hint" }, "Where the registration is right, edges run on from square to square."),
  );
  const measures = figures({
    Agreement: percent(100 * fit.agreement),
    Overlap: percent(100 * fit.overlap),
    Information: `${fit.mutual_information.toFixed(2)} bits`,
  });
  const meaning = hint("Agreement is the share of the overlap that matches best just where it lies.");
  const direction = hint("transform.tfm is for ITK and 3D Slicer, which store the opposite direction.");
  const cards = html(
    "div",
    { class: "cards" },
    card("fit-card", fit.good ? "Good fit" : "Poor fit", true, measures, meaning),
    card("transform-card", "Moving to fixed", true, matrix(moving_to_fixed), hint(`${sentence(job.summary[0])}.`)),
    card("downloads-card", "Downloads", true, downloads(job), direction),
  );
  fill(main, html("div", { class: "register-page" }, ...warnings(job), picture, cards));
}

/** @param {number[][]} rows */
function matrix(rows) {
  /** @param {number} value @param {number} column */
  const cell = (value, column) => html("td", {}, column < 3 ? value.toFixed(4) : `${value.toFixed(2)} mm`);
  const lines = rows.slice(0, 3).map((row) => html("tr", {}, ...row.map(cell)));
  return html("table", { "aria-label": "Rotation and shift, in LPS" }, ...lines);
}
