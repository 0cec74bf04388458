// The page's state, and the part of it that a link restores.

import { Store } from "../common/store.js";
import { jobAddress } from "../shell/address.js";

/** @import { Context, Point, Route, Territory } from "./types.js" */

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
 * @property {number} [hover] The node under the pointer, in any view
 * @property {(Element | undefined)[][]} [shapes] For each node of each branch, the shape of the map that colours it
 * @property {Route} [route]
 * @property {Territory} [territory]
 */

const NODES = /** @type {const} */ (["to", "from", "at", "junction"]);
const NUMBERS = /** @type {const} */ (["size", "working_length", "bend_radius", "rotation"]);
const WORDS = /** @type {const} */ (["unit", "colouring", "downstream", "map", "model"]);
const LINKED = [...NODES, ...NUMBERS, ...WORDS];

/** Reads a link's settings, leaving out what makes no sense. @param {URLSearchParams} settings @param {number} nodeCount */
export function restore(settings, nodeCount) {
  /** @type {State} */
  const state = {};
  /** @param {string} key */
  const number = (key) => Number(settings.get(key) || NaN);
  for (const key of NODES)
    if (Number.isInteger(number(key)) && number(key) >= 0 && number(key) < nodeCount) state[key] = number(key);
  for (const key of NUMBERS) if (Number.isFinite(number(key)) && number(key) > 0) state[key] = number(key);
  for (const key of WORDS) state[key] = settings.get(key) ?? undefined;
  return new Store(state);
}

/** @param {Context} context */
export function keepInAddress({ job, store, signal }) {
  let timer = 0;
  store.watch(LINKED, (state) => {
    const address = jobAddress(job.id, Object.fromEntries(LINKED.map((key) => [key, state[key]])));
    // Browsers limit how often the address may be replaced.
    clearTimeout(timer);
    timer = setTimeout(() => signal.aborted || history.replaceState(null, "", address), 150);
  });
}

/** @param {Context["store"]} store @param {number | undefined} to */
export function setTarget(store, to) {
  store.set({ to, at: undefined, junction: undefined });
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
