// Axial, coronal and sagittal views of a job's scan, around the cursor that the page shares.

import { getJson, jobUrl } from "../common/api.js";
import { fill, html, update } from "../common/dom.js";
import { Store } from "../common/store.js";
import { button, hint, sentence } from "../common/widgets.js";
import { SliceCamera } from "./camera.js";
import { PLANES, SliceGrid, distance, extentOf, flatten } from "./geometry.js";
import { toolbar } from "./toolbar.js";
import { SliceView } from "./view.js";
import { parseWindow } from "./window.js";

/** @import { Context, Point } from "../map/types.js" */
/** @import { Flat } from "./geometry.js" */
/** @import { GreyWindow, Slice } from "./slice.js" */

/**
 * @typedef {object} Options
 * @property {number} thickness Of the slab in millimetres; 0 for single slices
 * @property {boolean} outline
 * @property {boolean} centrelines
 * @property {boolean} crosshair
 * @property {boolean} measuring
 * @property {string} [enlarged] The name of the only plane that is shown
 */
/** @typedef {Store<Options>} Settings */
/** @typedef {{camera: SliceCamera, rulers: {at: number, ends: Flat[]}[], slice?: Slice}} ViewMemory */
/** @typedef {{scan: string, options: Options, grid?: SliceGrid, views?: ViewMemory[], cursor?: Point, highlight?: object}} Memory */

/**
 * What the three views have in common.
 * @typedef {object} Shared
 * @property {Context} context
 * @property {SliceGrid} grid
 * @property {Settings} settings
 * @property {() => Point} cursor
 * @property {() => GreyWindow} window
 * @property {(cursor: Point, mover?: SliceView) => void} moveCursor The view that moves it is not panned
 * @property {(factor: number, view: SliceView, fixed: Flat) => void} zoom The other views zoom about the cursor
 * @property {() => void} fit
 * @property {(error: unknown) => void} fail
 */

/** @type {Options} */
const DEFAULTS = { thickness: 0, outline: true, centrelines: true, crosshair: true, measuring: false };
/** One large view beside two small ones is worth small ones that are this much smaller. */
const MIXED_ADVANTAGE = 1.2;
/** A highlight is shown with this many times its size around it, and at least these millimetres. */
const HIGHLIGHT_FIELD = { factor: 1.6, minMm: 40 };

/** Of the last scan that was shown, so that the views stay as they are when a job gives way to its edited child. @type {Memory | undefined} */
let remembered;

/** @param {Context} context @returns {{element: HTMLElement}} */
export function slicePanes(context) {
  const { job, store, signal } = context;
  const scan = JSON.stringify([job.inputs.input, job.options.series]);
  const memory = (remembered = remembered?.scan === scan ? remembered : { scan, options: DEFAULTS });
  const settings = new Store(memory.options);
  const body = html("div", { class: "slice-views" });
  /** @type {ReturnType<typeof linkViews> | undefined} */
  let linked;
  let attempt = new AbortController();
  const tools = toolbar(store, settings, () => linked?.fit());
  const element = html("section", { class: "slices", "aria-label": "Slices" }, tools.element, body);

  /** No picture stays, since it would pass for the slice at the cursor. @param {unknown} error */
  function fail(error) {
    if (signal.aborted) return;
    attempt.abort();
    linked = undefined;
    for (const view of memory.views ?? []) view.slice = undefined;
    const reason = hint(`${sentence(error instanceof Error ? error.message : String(error))}.`);
    const parts = [html("strong", {}, "The slices cannot be shown"), reason, button("Try again", load)];
    fill(body, html("div", { class: "slice-message", role: "status" }, ...parts));
  }

  async function load() {
    attempt = new AbortController();
    try {
      if (!memory.grid) {
        fill(body, html("div", { class: "slice-message", "aria-busy": "true" }, hint("Loading the scan…")));
        memory.grid = new SliceGrid(await getJson(jobUrl(job.id, "/slices"), signal));
      }
      const own = { ...context, signal: AbortSignal.any([signal, attempt.signal]) };
      linked = linkViews(own, memory.grid, memory, settings, fail);
      fill(body, ...linked.views.map((view) => view.element));
    } catch (error) {
      fail(error);
    }
  }

  settings.watch(["thickness", "outline", "centrelines", "crosshair", "measuring", "enlarged"], (options) => {
    memory.options = options;
    update(element, { "data-measuring": options.measuring, "data-enlarged": options.enlarged });
    tools.refresh();
  });
  const sizes = new ResizeObserver(() => update(body, { "data-layout": layoutFor(body) }));
  sizes.observe(body);
  signal.addEventListener("abort", () => sizes.disconnect());
  load();
  return { element };
}

/** The arrangement whose smallest view is largest. @param {Element} box */
function layoutFor({ clientWidth: width, clientHeight: height }) {
  const sides = {
    row: Math.min(width / 3, height),
    column: Math.min(width, height / 3),
    mixed: (MIXED_ADVANTAGE * Math.min(width, height)) / 2,
  };
  return Object.entries(sides).reduce((best, next) => (next[1] > best[1] ? next : best))[0];
}

/** @param {Context} context @param {SliceGrid} grid @param {Memory} memory @param {Settings} settings @param {Shared["fail"]} fail */
function linkViews(context, grid, memory, settings, fail) {
  const { store, signal, tree } = context;
  /** @type {SliceView | undefined} */
  let mover;
  /** @type {Shared} */
  const shared = {
    context,
    grid,
    settings,
    fail,
    cursor: () => (memory.cursor = store.state.cursor ?? memory.cursor ?? centralPoint(tree.nodes)),
    window: () => parseWindow(store.state.window) ?? grid.window,
    moveCursor(cursor, view) {
      mover = view;
      store.set({ cursor });
      mover = undefined;
    },
    zoom: (factor, zoomed, fixed) =>
      change((view) => view.camera.zoom(factor, view === zoomed ? fixed : flatten(view.plane, shared.cursor()))),
    fit: () => change(({ camera }) => camera.fit()),
  };
  const memories = (memory.views ??= PLANES.map((plane) => ({
    camera: new SliceCamera(grid.frame(plane)),
    rulers: [],
  })));
  const views = PLANES.map((plane, index) => new SliceView(plane, memories[index], shared));

  /** @param {(view: SliceView) => unknown} apply */
  function change(apply = () => {}) {
    for (const view of signal.aborted ? [] : views) {
      apply(view);
      view.redraw();
    }
  }

  store.watch(["highlight"], ({ highlight }) => {
    const isNew = highlight !== memory.highlight;
    memory.highlight = highlight;
    if (!isNew || !highlight?.points.length) return change();
    const { middle, side } = extentOf(highlight.points);
    const span = Math.max(HIGHLIGHT_FIELD.minMm, HIGHLIGHT_FIELD.factor * side);
    change(({ camera, plane }) => camera.show(flatten(plane, middle), span));
  });
  store.watch(["cursor"], () =>
    change((view) => {
      if (view !== mover) view.revealCursor();
      view.refresh();
    }),
  );
  store.watch(["window"], () => change());
  settings.watch(["thickness"], () => change((view) => view.refresh()));
  settings.watch(["outline", "centrelines", "crosshair"], () => change());
  settings.watch(["measuring"], ({ measuring }) => change((view) => measuring || (view.memory.rulers = [])));
  return { views, fit: shared.fit };
}

/** Where the slices start: in the vessel nearest to the middle of them all. @param {Context["tree"]["nodes"]} nodes */
function centralPoint(nodes) {
  const points = nodes.map(({ position }) => position);
  const { middle } = extentOf(points);
  return points.reduce((best, point) => (distance(point, middle) < distance(best, middle) ? point : best));
}
