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
 * @property {Record<string, string>} results
 * @property {string[]} summary
 * @property {string[]} warnings
 * @property {{detail: string} | null} error
 * @property {Delivery[]} deliveries
 * @property {string} created_at
 */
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

/** Starts the job again with some options changed. @param {Job} job @param {Job["options"]} changes @returns {Promise<Job>} */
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

/** @type {Map<string, Promise<string>>} */
const names = new Map();

/** What a person calls a job: the name of its input. @param {Job} job */
export function jobName(job) {
  if (job.pulls.input) return Promise.resolve(`Series from ${job.pulls.input.remote}`);
  const dataset = job.inputs.input ?? Object.values(job.inputs)[0];
  const name =
    names.get(dataset) ??
    getJson(`/v1/datasets/${dataset}`).then(
      ({ name, file_count }) => (file_count > 1 ? `${name.split("/")[0]} (${file_count} files)` : name),
      () => "Scan no longer stored",
    );
  names.set(dataset, name);
  return name;
}
