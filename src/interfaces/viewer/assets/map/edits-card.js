import { card, entry } from "../common/card.js";
import { html } from "../common/dom.js";
import { coordinates } from "../common/format.js";
import { hint } from "../common/widgets.js";
import { WORDS } from "./edit-words.js";

/** The edits that made this result; each takes the cursor to its place. @param {import("./types.js").Context} context */
export function editsCard({ edits, store }) {
  if (edits.length === 0) return undefined;
  const rows = edits.map(({ action, at, to }, index) =>
    entry(
      `${index + 1}. ${WORDS[action]?.done ?? action}`,
      `At ${coordinates(at)}${to ? ` and ${coordinates(to)}` : ""}`,
      () => store.set({ cursor: [...at], highlight: { points: to ? [at, to] : [at] } }),
    ),
  );
  return card(
    "edits-card",
    `Edits (${edits.length})`,
    true,
    html("div", { class: "entries" }, ...rows),
    hint("A person edited this result. The unedited one is a job of its own."),
  );
}
