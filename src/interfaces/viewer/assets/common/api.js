// The public API, as docs/api.md describes it.

import { checkSession } from "./session.js";

/**
 * @typedef {object} Job
 * @property {string} id
 * @property {string} kind
 * @property {"queued" | "running" | "succeeded" | "failed" | "cancelled"} status
 * @property {boolean} urgent
 * @property {string} stage
 * @property {number} progress
 * @property {Record<string, string>} inputs
 * @property {Record<string, {remote: string}>} pulls
 * @property {Record<string, unknown>} options
 * @property {ScanIdentity | null} scan
 * @property {string | null} parent The job that this is an edit of, which may have been deleted
 * @property {Record<string, string>} results
 * @property {string[]} summary
 * @property {string[]} warnings
 * @property {{code: string, detail: string} | null} error
 * @property {Delivery[]} deliveries
 * @property {string} created_at
 */
/**
 * @typedef {object} ScanIdentity
 * @property {string | null} patient_name
 * @property {string | null} patient_id
 * @property {string | null} study_date
 * @property {string | null} series_description
 * @property {string | null} file_name
 */
/** @typedef {{action: string, at: readonly number[], to?: readonly number[]}} Edit Positions are LPS millimetres */
/** @typedef {{remote: string, status: string, last_error: string | null}} Delivery */
/** @typedef {Record<string, string | number | undefined>} Query */

const UNREACHABLE = "the service does not answer; check that it is running, and try again";

/** Fetches, and turns a problem document into an error. @param {string} url @param {RequestInit} [init] */
export async function request(url, init) {
  const response = await fetch(url, init).catch((error) => {
    throw init?.signal?.aborted ? error : new Error(UNREACHABLE);
  });
  if (!response.ok) throw refusal(response.status, await response.json().catch(() => null));
  return response;
}

/** @param {number} status @param {{detail?: string} | null} problem */
function refusal(status, problem) {
  if (status === 401) checkSession();
  return new Error(problem?.detail ?? `the service answered with status ${status}`);
}

/** @param {string} url @param {AbortSignal} [signal] */
export async function getJson(url, signal) {
  return (await request(url, { signal })).json();
}

/** @param {string} url @param {unknown} content */
export async function postJson(url, content) {
  const body = JSON.stringify(content);
  return (await request(url, { method: "POST", headers: { "Content-Type": "application/json" }, body })).json();
}

/** @param {Query} query */
export function queryString(query) {
  const given = Object.entries(query).filter(([, value]) => value !== undefined && value !== "");
  const text = new URLSearchParams(given.map(([name, value]) => [name, String(value)])).toString();
  return text && `?${text.replaceAll("%2C", ",")}`;
}

/** @param {string} id @param {string} path @param {Query} query */
export function jobUrl(id, path = "", query = {}) {
  return `/v1/jobs/${encodeURIComponent(id)}${path}${queryString(query)}`;
}

/** @param {Job} job */
export function hasEnded(job) {
  return job.status !== "queued" && job.status !== "running";
}

/** Starts a job that has these edits after the job's own. @param {Job} job @param {Edit[]} edits @returns {Promise<Job>} */
export function edit(job, edits) {
  return postJson(jobUrl(job.id, "/edits"), { edits });
}

/**
 * Starts the job again with some options changed. Its edits are applied again unless `changes` has `edits`, since a
 * corrected fault must not come back unnoticed; one that no longer fits fails the new job.
 * @param {Job} job @param {Job["options"]} changes @returns {Promise<Job>}
 */
export function rerun({ kind, inputs, options, urgent }, changes) {
  return postJson("/v1/jobs", { kind, inputs, urgent, options: { ...options, ...changes } });
}

/**
 * Posts a form, which makes a job or a dataset. `fetch` cannot tell how much has been sent.
 * @param {string} url @param {FormData} form @param {(share: number) => void} progress @param {AbortSignal} signal
 * @returns {Promise<{id: string}>}
 */
export function upload(url, form, progress, signal) {
  return new Promise((resolve, reject) => {
    const post = new XMLHttpRequest();
    post.open("POST", url);
    post.responseType = "json";
    post.upload.onprogress = (event) => progress(event.loaded / (event.total || 1));
    post.onload = () => (post.status < 300 ? resolve(post.response) : reject(refusal(post.status, post.response)));
    post.onerror = () => reject(new Error(UNREACHABLE));
    post.onabort = () => reject(signal.reason);
    signal.addEventListener("abort", () => post.abort());
    signal.throwIfAborted();
    post.send(form);
  });
}
