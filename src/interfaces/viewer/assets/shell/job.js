// Follows a job to its end, then hands over to the page for its kind.

import { getJson, hasEnded, jobName, jobUrl, request } from "../common/api.js";
import { fill, find, html } from "../common/dom.js";
import { mayWrite } from "../common/session.js";
import { attempt, button, failure, hint, message, sentence } from "../common/widgets.js";
import { downloads, warnings } from "./job-parts.js";

/** @import { Job } from "../common/api.js" */
/** @typedef {(main: HTMLElement, job: Job, settings: URLSearchParams, signal: AbortSignal) => Promise<void>} Page */

/** A kind that has no page here gets a list of its files. @type {Record<string, () => Promise<{show: Page}>>} */
const PAGES = {
  map: () => import("../map/page.js"),
  surface: () => import("../surface/page.js"),
  register: () => import("../register/page.js"),
  fuse: () => import("../fusion/page.js"),
  roadmap: () => import("../roadmap/page.js"),
  ivus: () => import("../ivus/page.js"),
};

/** @param {HTMLElement} main @param {string} id @param {URLSearchParams} settings @param {AbortSignal} signal */
export async function showJob(main, id, settings, signal) {
  /** @type {Job} */
  let job = await getJson(jobUrl(id), signal);
  jobName(job).then((name) => signal.aborted || fill(find("#subject"), name));
  if (!hasEnded(job)) job = await follow(main, job, signal);
  if (job.status === "cancelled") {
    fill(main, message("This job was cancelled", html("a", { class: "button", href: "#/" }, "Back to the scans")));
  } else if (job.error) {
    fill(main, failure("This job failed", job.error.detail));
  } else if (job.kind in PAGES) {
    fill(main, message("Loading the results", html("progress", { "aria-label": "Loading" })));
    await (await PAGES[job.kind]()).show(main, job, settings, signal);
  } else {
    fill(main, message("Results", ...warnings(job), ...job.summary.map(hint), downloads(job)));
  }
}

/** @param {HTMLElement} main @param {Job} job @param {AbortSignal} signal */
async function follow(main, job, signal) {
  const [bar, stage, problem] = [
    html("progress", { "aria-label": "Job" }),
    html("p", { class: "hint", role: "status" }),
    html("div"),
  ];
  const cancel = () => attempt(problem, () => request(jobUrl(job.id, "/cancel"), { method: "POST" }));
  fill(main, message("Working on the scan", bar, stage, mayWrite() && button("Cancel", cancel), problem));
  while (!hasEnded(job)) {
    bar.value = job.progress;
    fill(stage, job.status === "queued" ? "Waiting for its turn" : sentence(job.stage));
    await new Promise((resolve) => setTimeout(resolve, 250));
    job = await getJson(jobUrl(job.id), signal);
  }
  return job;
}
