// What the review steps through: the findings, and then the places of review.json.

import { distance } from "../common/camera.js";
import { millimetres, percent } from "../common/format.js";
import { spherePath } from "./outlines.js";

/** @import { State } from "./state.js" */
/** @import { Aneurysm, Context, Edit, Point, Results } from "./types.js" */

/**
 * @typedef {object} Item
 * @property {string} kind
 * @property {string} title
 * @property {string} reason
 * @property {Point} position Where a `dismiss` edit finds it
 * @property {number} radius
 * @property {Point[]} points To draw on the slices
 * @property {Edit[]} fix
 * @property {boolean} isFinding Listed in findings.json
 */

/** @type {Record<string, string>} */
const TITLES = {
  left_out: "Piece left out",
  gap: "Gap in a vessel",
  join: "Doubtful connection",
  cut: "Connection that was cut",
  aneurysm: "Bulge",
  narrowing: "Doubtful narrowing",
  occlusion: "Vessel that ends abruptly",
};
/** Findings are measured again after an edit, and may move by this much. */
const SAME_ITEM_MM = 1;
/** The radius from which a lumen counts as wide. */
const WIDE_MM = 6;

/** @param {Aneurysm} sac @param {Results["tree"]} tree */
export function domeOf(sac, tree) {
  return sac.dome_centre ?? tree.nodes[sac.dome_node].position;
}

/** The slices zoom to what is drawn, and around a point they would show too little of an aorta. @param {Point} centre @param {number} radius */
function ringIfWide(centre, radius) {
  return radius > WIDE_MM ? spherePath(centre, 2.5 * radius) : undefined;
}

/** @param {Results} results @returns {Item[]} */
export function reviewItems({ findings, review, tree }) {
  const sacs = findings.aneurysms.map((sac, index) => ({
    kind: "listed aneurysm",
    title: `Aneurysm A${index + 1}`,
    reason: `A dome of ${millimetres(sac.dome_diameter)} on a neck of ${millimetres(sac.neck_diameter)}.`,
    position: domeOf(sac, tree),
    radius: sac.dome_diameter / 2,
    points: ringIfWide(domeOf(sac, tree), sac.dome_diameter / 2) ?? [tree.nodes[sac.node].position, domeOf(sac, tree)],
  }));
  const narrowings = findings.narrowings.map((site, index) => ({
    kind: "listed narrowing",
    title: `Narrowing N${index + 1}`,
    reason: `The lumen narrows by ${percent(site.diameter_percent)}, to ${millimetres(site.diameter)}.`,
    position: site.position,
    radius: site.reference_diameter / 2,
    points: tree.path(...site.nodes).map((node) => tree.nodes[node].position),
  }));
  const places = review.places.map(({ kind, position, reason, points, fix = [] }) => {
    const link = fix.flatMap(({ at, to }) => (to ? [at, to] : []));
    const vessel = () => tree.nodes[tree.nodeAt(position, WIDE_MM) ?? -1]?.radius ?? 0;
    const shown = [points, link].find((line) => line.length > 0) ?? ringIfWide(position, vessel()) ?? [position];
    return {
      kind,
      title: TITLES[kind] ?? "Place to check",
      reason,
      position,
      radius: 0,
      points: shown,
      fix,
      isFinding: false,
    };
  });
  return [...[...sacs, ...narrowings].map((item) => ({ ...item, fix: [], isFinding: true })), ...places];
}

/** The change that shows an item in every view. @param {Item[]} items @param {number} index @returns {State} */
export function showItem(items, index) {
  const item = items[index];
  if (!item) return { step: { index, settled: true }, highlight: undefined };
  return { step: { index }, cursor: [...item.position], highlight: { points: item.points } };
}

/** Where the review stands in another job of the same scan. @param {Context} before @param {Results} after @returns {State} */
export function carryStep(before, after) {
  const { step } = before.store.state;
  if (!step) return {};
  const [old, items] = [reviewItems(before), reviewItems(after)];
  /** @param {Item[]} list @param {Item} item */
  const find = (list, item) =>
    list.findIndex(({ kind, position }) => kind === item.kind && distance(position, item.position) < SAME_ITEM_MM);
  // An undo returns to the place that it brings back.
  const returned = after.edits.length < before.edits.length ? items.findIndex((item) => find(old, item) < 0) : -1;
  if (returned >= 0) return showItem(items, returned);
  const found = old.slice(step.index).map((item) => find(items, item));
  const index = found.find((at) => at >= 0) ?? items.length;
  return { step: { index, settled: step.settled || !(found[0] >= 0) } };
}
