import { getJson, jobUrl } from "../common/api.js";
import { fill, html } from "../common/dom.js";
import { latest } from "../common/latest.js";
import { errorNotice } from "../common/widgets.js";
import { card, figures } from "../common/card.js";

/** @import { Context, Territory } from "./types.js" */

/** What lies downstream of the target. @param {Context} context */
export function territoryCard({ job, store, signal }) {
  const body = html("div");
  const mark = html("input", { type: "checkbox", checked: Boolean(store.state.downstream) });
  mark.addEventListener("change", () => store.set({ downstream: mark.checked ? "1" : undefined }));
  const element = card(
    "territory-card",
    "Downstream territory",
    true,
    body,
    html("label", { class: "row" }, mark, "Mark it in both views"),
  );
  const load = latest(body, (error) => fill(body, errorNotice(error)));
  store.watch(["to"], ({ to }) => {
    element.hidden = to === undefined;
    store.set({ territory: undefined });
    load(
      async () => (to === undefined ? undefined : getJson(jobUrl(job.id, "/territory", { from: to }), signal)),
      (/** @type {Territory | undefined} */ territory) => {
        store.set({ territory });
        if (!territory) return;
        const { length, volume, tips } = territory;
        fill(
          body,
          figures({ Vessels: `${length.toFixed(0)} mm`, Lumen: `${volume.toFixed(0)} mm³`, Tips: String(tips) }),
        );
      },
    );
  });
  return element;
}
