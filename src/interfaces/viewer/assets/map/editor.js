// Edits, undo and redo. Each leads to another job; the page shows the old one until that is ready.

import { edit, getJson, hasEnded, jobUrl, request, rerun } from "../common/api.js";
import { describeOutcome, describeTask } from "./edit-words.js";
import { ownEdits } from "./results.js";

/** @import { Job } from "../common/api.js" */
/** @import { State } from "./state.js" */
/** @import { Context, Edit, Results } from "./types.js" */
/** @typedef {(results: Results, state: State) => State} Describe Adds to the state with which a job opens */
/** @typedef {(job: Job, cancelled: AbortSignal, describe?: Describe) => Promise<void>} Open */

const WAIT_SECONDS = 25;
/** The service names the edit before the reason, and the user knows which it was. */
const REFUSAL_PREFIX = /^edit \d+ \(.*?\) was refused: /;

export class Editor {
  #context;
  #open;

  /** @param {Context} context @param {Open} open */
  constructor(context, open) {
    this.#context = context;
    this.#open = open;
    this.canUndo = ownEdits(context.job).length > 0;
  }

  /** @param {Edit[]} edits @param {Describe} [then] */
  apply(edits, then) {
    const before = this.#context;
    return this.#go(
      describeTask(edits),
      (signal) => finish(edit(before.job, edits), signal),
      (after, state) => ({ notice: describeOutcome(edits, before, after, state), ...then?.(after, state) }),
    );
  }

  undo() {
    const { job } = this.#context;
    if (!this.canUndo) return;
    return this.#go("Undoing", async (signal) => {
      // A job that was given its edits as an option has no parent, and a parent may have been deleted.
      const parent =
        (await succeeded(job.parent, signal)) ??
        (await finish(rerun(job, { edits: ownEdits(job).slice(0, -1) }), signal));
      sessionStorage.setItem(redoKey(parent), job.id);
      return parent;
    });
  }

  redo() {
    return this.#go("Redoing", (signal) => this.undone(signal));
  }

  /** The job that redo leads to: the one that was undone in this tab, or else the newest child. @param {AbortSignal} signal */
  async undone(signal) {
    const { job } = this.#context;
    const remembered = await succeeded(sessionStorage.getItem(redoKey(job)), signal);
    if (remembered) return remembered;
    /** @type {{items: Job[]}} */
    const { items } = await getJson(`/v1/jobs?parent=${job.id}&status=succeeded&limit=1`, signal);
    return items.at(0);
  }

  /** @param {string} label @param {(signal: AbortSignal) => Promise<Job | undefined>} find @param {Describe} [describe] */
  async #go(label, find, describe) {
    const { store, signal: left } = this.#context;
    if (store.state.busy) return;
    const stop = new AbortController();
    const signal = AbortSignal.any([left, stop.signal]);
    store.set({ busy: { label, cancel: () => stop.abort(CANCELLED) }, notice: undefined });
    try {
      const job = await find(signal);
      if (job) await this.#open(job, signal, describe);
      else store.set({ busy: undefined });
    } catch (error) {
      const reason = (error instanceof Error ? error.message : String(error)).replace(REFUSAL_PREFIX, "");
      const lines = [`Nothing was changed: ${reason}.`];
      store.set({ busy: undefined, pending: undefined, notice: signal.aborted ? undefined : { tone: "error", lines } });
    }
  }
}

/** Tells a cancelled edit from a page that was left, whose edit goes on. */
const CANCELLED = new DOMException("the edit was cancelled", "AbortError");

/** @param {Job} job */
const redoKey = (job) => `redo ${job.id}`;

/** The job, if it is still there and has results. @param {string | null | undefined} id @param {AbortSignal} signal @returns {Promise<Job | undefined>} */
async function succeeded(id, signal) {
  if (!id) return undefined;
  const response = await fetch(jobUrl(id), { signal });
  const job = response.ok ? await response.json() : undefined;
  return job?.status === "succeeded" ? job : undefined;
}

/** Waits for a new job, and deletes it if it fails or is cancelled. @param {Promise<Job>} started @param {AbortSignal} signal */
async function finish(started, signal) {
  let job = await started;
  try {
    while (!hasEnded(job)) job = await getJson(jobUrl(job.id, "", { wait: WAIT_SECONDS }), signal);
    if (job.status !== "succeeded") throw new Error(job.error?.detail ?? "its job was cancelled");
    return job;
  } catch (error) {
    // The reason for the failure matters more than one for which the job could not be deleted.
    if (hasEnded(job) || signal.reason === CANCELLED)
      await request(jobUrl(job.id), { method: "DELETE" }).catch(() => {});
    throw error;
  }
}
