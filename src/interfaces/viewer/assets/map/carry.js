// Takes what the user was looking at from a job to its edited child, or back. Node ids differ between the two.

import { Camera } from "../common/camera.js";
import { carryStep } from "./review-items.js";
import { NODES, ON_VESSEL_MM } from "./state.js";

/** @import { State } from "./state.js" */
/** @import { TreePane } from "./tree-pane.js" */
/** @import { Context, Results } from "./types.js" */

/** What belongs to one job's tree, or to the edit that has just ended. @type {(keyof State)[]} */
const DROPPED = [
  "hover",
  "near",
  "drawn",
  "route",
  "territory",
  "feeders",
  "click",
  "highlight",
  "tool",
  "pending",
  "removal",
  "busy",
  "notice",
];

/** @param {Context} before @param {Results} after @returns {State} */
export function carryState(before, after) {
  const state = { ...before.store.state };
  for (const key of DROPPED) delete state[key];
  for (const key of NODES) {
    const node = before.tree.nodes[state[key] ?? -1];
    state[key] = node && after.tree.nodeAt(node.position, ON_VESSEL_MM);
  }
  return { ...state, ...carryStep(before, after) };
}

/** @param {{flat: TreePane, model: TreePane}} before @param {{flat: TreePane, model: TreePane}} after */
export function carryCameras(before, after) {
  if (before.model.placed) after.model.inherited = before.model.camera.save();
  if (!before.flat.placed) return;
  const camera = Object.assign(new Camera(), before.flat.camera);
  const [x, y] = mapShift(before.flat, after.flat.context);
  camera.centre = [camera.centre[0] + x, camera.centre[1], camera.centre[2] + y];
  after.flat.inherited = camera.save();
  if (after.flat.saved) after.flat.context.store.set({ map: (after.flat.saved = camera.save()) });
}

/** How far the vessels in sight have moved on the map, by the median. The camera moves with them. @param {TreePane} pane @param {Results} after */
function mapShift({ context: before, camera, picture }, after) {
  const places = new Map(after.tree.nodes.map(({ id, position }) => [position.join(), after.map.positions[id]]));
  const shifts = before.tree.nodes.flatMap(({ id, position }) => {
    const [[x, y], now] = [camera.project(picture.points[id]), places.get(position.join())];
    const isSeen = x >= 0 && y >= 0 && x <= camera.width && y <= camera.height;
    return now && isSeen ? [now.map((value, axis) => value - before.map.positions[id][axis])] : [];
  });
  return [0, 1].map((axis) => Float64Array.from(shifts, (shift) => shift[axis]).sort()[shifts.length >> 1] ?? 0);
}

/** Notes the open cards, the scrolling and the focus, and returns what restores them on the next page. @param {HTMLElement} before */
export function carryPanel(before) {
  const cards = [...before.querySelectorAll("details[id]")].map((card) => ({
    id: card.id,
    open: card.hasAttribute("open"),
  }));
  const scrolled = [before.parentElement, before.querySelector(".panel")].map((element) => element?.scrollTop ?? 0);
  const focused = document.activeElement;
  const focus = focused?.matches(".pane > .stage")
    ? `#${focused.parentElement?.id} > .stage`
    : focused?.id && `#${focused.id}`;
  return (/** @type {HTMLElement} */ after) => {
    for (const { id, open } of cards) after.querySelector(`#${id}`)?.toggleAttribute("open", open);
    [after.parentElement, after.querySelector(".panel")].forEach((element, index) =>
      element?.scrollTo(0, scrolled[index]),
    );
    if (focus) /** @type {HTMLElement | null} */ (after.querySelector(focus))?.focus({ preventScroll: true });
  };
}
