// The branches that run into a sphere about the cursor.

import { getJson, jobUrl } from "../common/api.js";
import { card, entry, pointsAt } from "../common/card.js";
import { fill, html } from "../common/dom.js";
import { millimetres } from "../common/format.js";
import { latest } from "../common/latest.js";
import { button, errorNotice, field, hint } from "../common/widgets.js";
import { spherePath } from "./outlines.js";
import { LESION_RADIUS_MM, setTarget } from "./state.js";

/** @import { Context, Feeders } from "./types.js" */

/** As in the API. */
const MARGIN_MM = 0;

/** @param {Context} context */
export function feedersCard(context) {
  const { job, store, signal } = context;
  const outline = () => {
    const { lesion, lesion_radius = LESION_RADIUS_MM } = store.state;
    store.set({ highlight: lesion && { points: spherePath(lesion, lesion_radius) } });
  };
  /** @param {import("./state.js").State} changes */
  const change = (changes) => {
    store.set(changes);
    outline();
  };
  /** @param {"lesion_radius" | "margin"} key @param {number} usual @param {number} min */
  const number = (key, usual, min) => {
    const input = html("input", { type: "number", min, step: "any", required: true, value: store.state[key] ?? usual });
    input.addEventListener("input", () => input.validity.valid && change({ [key]: input.valueAsNumber }));
    return input;
  };
  const find = button("Find around the cursor", () => change({ lesion: store.state.cursor }));
  const clear = button("Forget", () => change({ lesion: undefined }), { "aria-label": "Forget the lesion" });
  store.watch(["cursor"], ({ cursor }) => (find.disabled = !cursor));

  const body = html("div", { class: "stack" });
  const load = latest(body, (error) => {
    store.set({ feeders: undefined });
    fill(body, errorNotice(error));
  });
  store.watch(
    ["lesion", "lesion_radius", "margin"],
    ({ lesion, lesion_radius = LESION_RADIUS_MM, margin = MARGIN_MM }) => {
      clear.hidden = !lesion;
      load(
        async () =>
          lesion &&
          getJson(jobUrl(job.id, "/feeders", { centre: lesion.join(), radius: lesion_radius, margin }), signal),
        (/** @type {Feeders | undefined} */ feeders) => {
          store.set({ feeders });
          fill(body, ...(feeders ? list(context, feeders) : [hint("Put the cursor in the middle of the lesion.")]));
        },
      );
    },
  );
  return card(
    "feeders-card",
    "Feeders of a lesion",
    Boolean(store.state.lesion),
    html(
      "div",
      { class: "pair" },
      field("Lesion's radius (mm)", number("lesion_radius", LESION_RADIUS_MM, 0.1)),
      field("Margin (mm)", number("margin", MARGIN_MM, 0)),
    ),
    html("div", { class: "row" }, find, clear),
    body,
  );
}

/** @param {Context} context @param {Feeders} answer */
function list(context, { feeders, common_node }) {
  if (feeders.length === 0) return [hint("No traced vessel runs into this sphere from outside.")];
  /** @param {string} title @param {string} detail @param {number} node */
  const row = (title, detail, node) =>
    pointsAt(
      entry(title, detail, () => setTarget(context, node)),
      context.store,
      node,
    );
  const rows = feeders.map(({ node, diameter, length_inside, length_outside }, index) =>
    row(
      `F${index + 1} · Ø ${millimetres(diameter)}`,
      `Feeds ${length_inside.toFixed(0)} mm inside, ${length_outside.toFixed(0)} mm outside`,
      node,
    ),
  );
  const shared =
    feeders.length > 1 && common_node !== null && row("Common trunk", "The last point on the way to all", common_node);
  return [html("div", { class: "entries" }, ...rows, shared)];
}
