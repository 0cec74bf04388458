// Edits in plain words.

import { distance } from "../common/camera.js";
import { millimetres } from "../common/format.js";
import { sentence } from "../common/widgets.js";
import { ownEdits } from "./results.js";
import { domeOf } from "./review-items.js";

/** @import { State } from "./state.js" */
/** @import { Context, Edit, Results } from "./types.js" */

/** @type {Record<Edit["action"], {offer: string, doing: string, done: string}>} */
export const WORDS = {
  remove: { offer: "Remove this branch", doing: "Removing the branch", done: "Branch removed" },
  cut: { offer: "Cut here", doing: "Cutting the vessel", done: "Vessel cut" },
  add: { offer: "Add this vessel", doing: "Following the vessel", done: "Vessel added" },
  connect: { offer: "Connect the two", doing: "Connecting the vessels", done: "Vessels connected" },
  aneurysm: { offer: "Measure as an aneurysm", doing: "Measuring the sac", done: "Sac measured" },
  dismiss: { offer: "Dismiss", doing: "Taking it off the list", done: "Taken off the list" },
};
/** A smaller change of the vessels' length is not worth a word. */
const NOTABLE_MM = 3;

/** The label of a button that applies a place's fix. @param {Edit[]} edits */
export function describeFix(edits) {
  const actions = [...new Set(edits.map(({ action }) => action))];
  if (actions.length === 1) return WORDS[actions[0]]?.offer ?? "Correct it";
  return actions.includes("cut") && actions.includes("connect") ? "Connect it the other way" : "Correct it";
}

/** @param {Edit[]} edits */
export function describeTask(edits) {
  return (edits.length === 1 && WORDS[edits[0].action]?.doing) || "Applying the edits";
}

/** What edits have done, with their own warnings. @param {Edit[]} edits @param {Context} before @param {Results} after @param {State} state @returns {State["notice"]} */
export function describeOutcome(edits, before, after, state) {
  const earlier = ownEdits(before.job).length;
  const warnings = after.job.warnings.flatMap((text) => {
    const [, number, warning] = text.match(/^edit (\d+): (.*)$/s) ?? [];
    return Number(number) > earlier ? [sentence(warning)] : [];
  });
  if (before.store.state.to !== undefined && state.to === undefined) warnings.push("The route's target is gone.");
  const done = [...new Set(edits.map(({ action }) => WORDS[action]?.done))].join(". ");
  const detail = edits[0].action === "aneurysm" ? sacFigures(edits[0], after) : lengthChange(before, after);
  return {
    tone: warnings.length > 0 ? "warning" : "success",
    lines: [detail ? `${done}: ${detail}.` : `${done}.`, ...warnings],
  };
}

/** @param {Results} before @param {Results} after */
function lengthChange(before, after) {
  const change = after.tree.length - before.tree.length;
  return (
    Math.abs(change) >= NOTABLE_MM && `${Math.abs(change).toFixed(0)} mm ${change > 0 ? "more" : "less"} on the map`
  );
}

/** @param {Edit} edit @param {Results} results */
function sacFigures({ at }, { findings, tree }) {
  const gaps = findings.aneurysms.map((sac) => distance(domeOf(sac, tree), at));
  const index = gaps.indexOf(Math.min(...gaps));
  const sac = findings.aneurysms[index];
  return (
    sac &&
    `A${index + 1} has a dome of ${millimetres(sac.dome_diameter)} and a neck of ${millimetres(sac.neck_diameter)}`
  );
}
