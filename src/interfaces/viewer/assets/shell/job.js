// Follows a job to its end, then hands over to the page for its kind.

import { getJson, hasEnded, jobUrl, request, rerun } from "../common/api.js";
import { fill, html } from "../common/dom.js";
import { mayWrite } from "../common/session.js";
import { attempt, button, failure, hint, message, sentence } from "../common/widgets.js";
import { jobAddress } from "./address.js";
import { showSubject } from "./identity.js";
import { downloads, warnings } from "./job-parts.js";

/** @import { Job } from "../common/api.js" */
/** @typedef {(main: HTMLElement, job: Job, settings: URLSearchParams, signal: AbortSignal) => Promise<void>} Page */

/** How often the progress is shown anew. The end of the job is answered at once. */
const WAIT_SECONDS = 0.25;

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
  showSubject(job, signal);
  if (!hasEnded(job)) job = await follow(main, job, signal);
  if (job.status === "cancelled") {
    fill(main, message("This job was cancelled", html("a", { class: "button", href: "#/" }, "Back to the scans")));
  } else if (job.error) {
    fill(main, failed(job, job.error));
  } else if (job.kind in PAGES) {
    fill(main, message("Loading the results", html("progress", { "aria-label": "Loading" })));
    await (await PAGES[job.kind]()).show(main, job, settings, signal);
  } else {
    fill(main, message("Results", ...warnings(job), ...job.summary.map(hint), downloads(job)));
  }
}

/** After a refused edit, it offers a way to a map. @param {Job} job @param {NonNullable<Job["error"]>} error */
function failed(job, { code, detail }) {
  const [page, problem] = [failure("This job failed", detail), html("div")];
  if (job.parent) {
    page.append(html("a", { class: "button", href: jobAddress(job.parent) }, "Back to the map before this edit"));
  } else if (code === "edit_refused" && mayWrite()) {
    const run = async () => (location.hash = jobAddress((await rerun(job, { edits: undefined })).id));
    page.append(
      button("Run it without the edits", () => attempt(problem, run)),
      problem,
    );
  }
  return page;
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
    const earlier = JSON.stringify(job.scan);
    job = await getJson(jobUrl(job.id, "", { wait: WAIT_SECONDS }), signal);
    if (JSON.stringify(job.scan) !== earlier) showSubject(job, signal);
  }
  return job;
}
