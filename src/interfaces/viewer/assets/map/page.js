// The page of a map job. An edit makes another job, which takes this one's place without the page being left.

import { fill } from "../common/dom.js";
import { Store } from "../common/store.js";
import { deliveries } from "../shell/deliveries.js";
import { showSubject } from "../shell/identity.js";
import { carryCameras, carryPanel, carryState } from "./carry.js";
import { Editor } from "./editor.js";
import { loadResults } from "./results.js";
import { followCursor, keepInAddress, restore } from "./state.js";
import { workspace } from "./workspace.js";

/** @import { Context, Results } from "./types.js" */

/** The results of so many jobs are kept, so that undo and redo need not load them. */
const KEPT_RESULTS = 4;

/** @type {import("../shell/job.js").Page} */
export async function show(main, firstJob, settings, pageSignal) {
  const surface = { signal: pageSignal };
  /** @type {Results[]} */
  let recent = [];
  /** @type {{context: Context, view: ReturnType<typeof workspace>, end: AbortController} | undefined} */
  let shown;

  /** @type {import("./editor.js").Open} */
  async function open(job, cancelled, describe) {
    const end = new AbortController();
    const signal = AbortSignal.any([pageSignal, end.signal]);
    const colouring = shown ? shown.context.store.state.colouring : settings.get("colouring");
    const [loaded, sending] = await Promise.all([
      recent.find((results) => results.job.id === job.id) ?? loadResults(job, colouring, cancelled),
      deliveries(job, signal),
    ]);
    cancelled.throwIfAborted();
    const results = { ...loaded, job };
    recent = [results, ...recent.filter((other) => other !== loaded)].slice(0, KEPT_RESULTS);

    const before = shown;
    const state = before ? carryState(before.context, results) : restore(settings, results);
    const context = { ...results, signal, store: new Store({ ...state, ...describe?.(results, state) }) };
    const restorePanel = before && carryPanel(before.view.element);
    before?.end.abort();
    followCursor(context);
    const view = workspace(context, new Editor(context, open), surface, sending);
    if (before) carryCameras(before.view, view);
    fill(main, view.element);
    restorePanel?.(view.element);
    shown = { context, view, end };
    keepInAddress(context);
    if (before) showSubject(job, signal);
  }

  await open(firstJob, pageSignal);
}
