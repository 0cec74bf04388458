// The page's state, and the part of it that a link restores.

import { jobAddress } from "../shell/address.js";

/** @import { Branch, Context, Edit, Feeders, Point, Results, Route, Territory } from "./types.js" */

/**
 * @typedef {object} State
 * @property {number} [to] The target
 * @property {number} [from] The start, if it is not the root
 * @property {number} [at] The node at which the cursor was left on the route
 * @property {number} [junction] The junction for which working angles are sought, in place of the target
 * @property {number} [size] The device's outer diameter
 * @property {string} [unit] Of `size`: "mm", or else French
 * @property {number} [working_length]
 * @property {number} [bend_radius]
 * @property {number} [rotation] Of the reformat
 * @property {string} [colouring]
 * @property {string} [downstream] Set while the target's territory is marked
 * @property {string} [map] The map's camera
 * @property {string} [model] The model's camera
 * @property {string} [window] Of the slices and the reformat: "level,width". Without it, it suits the lumen.
 * @property {Point} [cursor] The position that all views share; a new array for each move
 * @property {{position: Point}} [click] The last click in a slice; a new object for each
 * @property {{points: Point[]}} [highlight] A piece or path that the slices draw and zoom to
 * @property {string} [task] "check" or "plan", which chooses the layout and the cards
 * @property {string} [pieces] Set while the pieces that were left out are shown
 * @property {Point} [lesion] The middle of the sphere whose feeders are listed
 * @property {number} [lesion_radius]
 * @property {number} [margin] Around the lesion
 * @property {number} [hover] The node under the pointer, in any view
 * @property {number} [near] The node at the cursor, if that is in a vessel
 * @property {{layer: Element}} [drawn] The map's drawing, from which the model takes its colours
 * @property {Route} [route]
 * @property {Territory} [territory]
 * @property {Feeders} [feeders]
 * @property {(Point | undefined)[]} [corners] Of the box for the next run
 * @property {Point[]} [seeds] For the next run
 * @property {{index: number, settled?: boolean}} [step] The review's item. If `settled`, an edit has taken it off the list, and `index` is the next.
 * @property {Edit["action"]} [tool] What the next click does, if not moving the cursor alone
 * @property {Point} [pending] The first click of a tool that needs a second, or a confirmation
 * @property {Branch[]} [removal] What the tool would remove
 * @property {{label: string, cancel: () => void}} [busy] Set while an edit, an undo or a redo is under way
 * @property {{tone: "success" | "warning" | "error", lines: string[]}} [notice] How the last of those ended
 */

/** A position this close to a vessel's wall counts as in that vessel. */
export const ON_VESSEL_MM = 1;
/** Until the user gives another. */
export const LESION_RADIUS_MM = 10;

export const NODES = /** @type {const} */ (["to", "from", "at", "junction"]);
const NUMBERS = /** @type {const} */ (["size", "working_length", "bend_radius", "rotation", "lesion_radius"]);
const WORDS = /** @type {const} */ (["task", "unit", "colouring", "downstream", "pieces", "map", "model"]);
const POINTS = /** @type {const} */ (["cursor", "lesion"]);
const LINKED = /** @type {const} */ ([...NODES, ...NUMBERS, ...WORDS, ...POINTS, "margin", "window"]);

/** Reads a link's settings, leaving out what makes no sense. @param {URLSearchParams} settings @param {Results} results */
export function restore(settings, { tree, review }) {
  /** @type {State} */
  const state = {};
  /** @param {string} key */
  const number = (key) => Number(settings.get(key) || NaN);
  /** @param {string} key @param {number} count */
  const numbers = (key, count) => {
    const values = settings.get(key)?.split(",").map(parseFloat);
    return values?.length === count && values.every(Number.isFinite) ? values : undefined;
  };
  for (const key of NODES) if (tree.nodes[number(key)]) state[key] = number(key);
  for (const key of NUMBERS) if (Number.isFinite(number(key)) && number(key) > 0) state[key] = number(key);
  for (const key of WORDS) state[key] = settings.get(key) ?? undefined;
  for (const key of POINTS) state[key] = /** @type {Point | undefined} */ (numbers(key, 3));
  if (Number.isFinite(number("margin")) && number("margin") >= 0) state.margin = number("margin");
  const greys = numbers("window", 2);
  if (greys && greys[1] > 0) state.window = greys.join();
  state.cursor ??= tree.nodes[state.at ?? state.to ?? -1]?.position;
  if (state.task !== "check" && state.task !== "plan")
    state.task = state.to === undefined && review.places.length > 0 ? "check" : "plan";
  return state;
}

/** @param {Context} context */
export function keepInAddress({ job, store, signal }) {
  const write = () => {
    const { state } = store;
    const points = POINTS.map((key) => [key, state[key]?.map((value) => Number(value.toFixed(2))).join()]);
    const settings = Object.fromEntries([...LINKED.map((key) => [key, state[key]]), ...points]);
    if (!signal.aborted) history.replaceState(null, "", jobAddress(job.id, settings));
  };
  let timer = 0;
  store.watch([...LINKED], () => {
    // Browsers limit how often the address may be replaced.
    clearTimeout(timer);
    timer = setTimeout(write, 150);
  });
  write();
}

/** Ends the route at a node, and takes the cursor there. @param {Context} context @param {number | undefined} to */
export function setTarget(context, to) {
  context.store.set({ to, at: undefined, junction: undefined, ...(to !== undefined && cursorAt(context, to)) });
}

/** The change that takes the cursor to a node. @param {Context} context @param {number} node @returns {State} */
export function cursorAt({ tree }, node) {
  return { cursor: [...tree.nodes[node].position] };
}

/** Moves the marks on the map and along the route with the cursor. @param {Context} context */
export function followCursor({ tree, store }) {
  store.watch(["cursor"], ({ cursor, route, to }) => {
    const near = cursor && tree.nodeAt(cursor, ON_VESSEL_MM);
    const isOnRoute = near !== undefined && route?.nodes.includes(near);
    store.set(isOnRoute ? { near, at: near === to ? undefined : near } : { near });
  });
}

/** The API's parameters for the route's ends. A target in a separate tree is reached from that tree's root. @param {Context} context */
export function routeEnds({ store, tree }) {
  const { to, from } = store.state;
  return { to, from: from ?? tree.rootOf[to ?? 0] };
}

/** The same, with the device. @param {Context} context */
export function routeQuery(context) {
  const { size, unit, working_length, bend_radius } = context.store.state;
  return { ...routeEnds(context), [unit === "mm" ? "diameter" : "french"]: size, working_length, bend_radius };
}
