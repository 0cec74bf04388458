// Fetches the slices of one plane, keeps the latest, and fetches ahead of a scroll.

import { jobUrl, request } from "../common/api.js";
import { Slice } from "./slice.js";

/** @import { Plane, SliceGrid } from "./geometry.js" */
/** @typedef {{at: number, reach: number}} Place */

const CACHE_BYTES = 64 << 20;
/** One of them is never spent on fetching ahead. Slices that were passed meanwhile are skipped, so nothing queues. */
const MAX_REQUESTS = 2;
/** In slices along the direction of scrolling, the most urgent first. A slab costs the service far more. */
const AHEAD = { slice: [1, 2, 3, 4, -1, 5, 6, 7, 8, -2], slab: [1, 2] };

/** @param {Place} place */
const keyOf = ({ at, reach }) => `${at.toFixed(5)}/${reach}`;

export class Loader {
  /** The most recently used comes last. @type {Map<string, Slice>} */
  #cache = new Map();
  /** @type {Set<string>} */
  #pending = new Set();
  /** @type {Place | undefined} */
  #wanted;
  /** @type {Place[]} */
  #ahead = [];
  /** Requests are numbered, so that a late answer never replaces a newer picture. */
  #turns = { asked: 0, shown: 0 };

  /**
   * @param {{job: string, plane: Plane, grid: SliceGrid, signal: AbortSignal}} source
   * @param {(slice: Slice, isWanted: boolean) => void} show Also given slices on the way to the one that is wanted
   * @param {(error: unknown) => void} fail
   */
  constructor(source, show, fail) {
    this.source = source;
    this.show = show;
    this.fail = fail;
  }

  /** Says whether the slice has yet to come. @param {Place} place @param {number} heading 1 or -1 in a scroll, else 0 */
  want(place, heading) {
    const { grid, plane } = this.source;
    const key = keyOf(place);
    const offsets = heading === 0 ? [] : place.reach > 0 ? AHEAD.slab : AHEAD.slice;
    this.#ahead = offsets.map((offset) => ({ ...place, at: grid.step(plane.normal, place.at, heading * offset) }));
    const held = this.#cache.get(key);
    this.#wanted = held ? undefined : place;
    if (held) {
      this.#keep(key, held);
      this.#turns.shown = ++this.#turns.asked;
      this.show(held, true);
    }
    this.#next();
    return !held;
  }

  #next() {
    if (this.#wanted) {
      if (this.#pending.size < MAX_REQUESTS && !this.#pending.has(keyOf(this.#wanted))) this.#fetch(this.#wanted, true);
    } else if (this.#pending.size === 0) {
      this.#ahead = this.#ahead.filter((place) => !this.#cache.has(keyOf(place)));
      const place = this.#ahead.shift();
      if (place) this.#fetch(place, false);
    }
  }

  /** @param {Place} place @param {boolean} wasWanted */
  async #fetch(place, wasWanted) {
    const { job, plane, grid, signal } = this.source;
    const [key, turn] = [keyOf(place), ++this.#turns.asked];
    const isWanted = () => this.#wanted !== undefined && keyOf(this.#wanted) === key;
    const thickness = place.reach > 0 ? grid.thickness(plane.normal, place.reach).toFixed(5) : undefined;
    const url = jobUrl(job, "/slice", { plane: plane.name, at: place.at.toFixed(5), thickness });
    this.#pending.add(key);
    try {
      // The browser's cache would only write the scan to disk.
      const response = await request(url, { signal, cache: "no-store" });
      const slice = new Slice(await response.arrayBuffer(), job, place.at, place.reach);
      this.#keep(key, slice);
      if (isWanted()) {
        this.#wanted = undefined;
        this.#turns.shown = this.#turns.asked;
        this.show(slice, true);
      } else if (wasWanted && turn > this.#turns.shown) {
        this.#turns.shown = turn;
        this.show(slice, false);
      }
    } catch (error) {
      if (signal.aborted) return;
      this.#ahead = [];
      if (isWanted()) {
        this.#wanted = undefined;
        this.fail(error);
      }
    }
    this.#pending.delete(key);
    this.#next();
  }

  /** @param {string} key @param {Slice} slice */
  #keep(key, slice) {
    this.#cache.delete(key);
    this.#cache.set(key, slice);
    let bytes = [...this.#cache.values()].reduce((sum, held) => sum + held.bytes, 0);
    for (const [oldest, held] of this.#cache) {
      if (bytes <= CACHE_BYTES) break;
      this.#cache.delete(oldest);
      bytes -= held.bytes;
    }
  }
}
