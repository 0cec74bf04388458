// Whose scan a job is, for the job list and the header of a job's page.

import { getJson } from "../common/api.js";
import { fill, find, html } from "../common/dom.js";

/** @import { Job } from "../common/api.js" */

/** @type {Map<string, Promise<number>>} */
const fileCounts = new Map();
/** The job that the header was last asked to name. @type {Job | undefined} */
let subjectJob;

/** What a person calls a job: its patient, or else its file. @param {Job} job */
export async function jobName({ scan, pulls, inputs }) {
  if (scan?.patient_name) return scan.patient_name;
  if (scan?.patient_id) return `ID ${scan.patient_id}`;
  if (scan?.file_name) {
    const count = inputs.input ? await fileCount(inputs.input) : 1;
    return count > 1 ? `${scan.file_name} (${count} files)` : scan.file_name;
  }
  return pulls.input ? `Series from ${pulls.input.remote}` : "Unnamed scan";
}

/** 0 for a dataset that has been deleted. @param {string} dataset */
function fileCount(dataset) {
  const count =
    fileCounts.get(dataset) ??
    getJson(`/v1/datasets/${dataset}`).then(
      (found) => found.file_count,
      () => 0,
    );
  fileCounts.set(dataset, count);
  return count;
}

/** What the name leaves unsaid. Each part keeps its own writing direction. @param {Job} job */
export function scanDetails({ scan }) {
  const parts = [
    scan?.patient_name && scan.patient_id && `ID ${scan.patient_id}`,
    scan?.study_date,
    scan?.series_description,
  ];
  return parts.filter(Boolean).flatMap((part, index) => [index > 0 && " · ", html("bdi", {}, part)]);
}

/** @param {Job} job */
export function editCount({ options }) {
  return Array.isArray(options.edits) ? options.edits.length : 0;
}

/** Names the job in the header until the signal ends its page. @param {Job} job @param {AbortSignal} signal */
export async function showSubject(job, signal) {
  subjectJob = job;
  const name = await jobName(job);
  if (signal.aborted || subjectJob !== job) return;
  const [subject, details] = [find("#subject"), find("#subject-details")];
  fill(subject, name);
  const scan = html("span", {}, ...scanDetails(job));
  fill(details, scan, html("span", { class: "job-id" }, `Job ${job.id}`));
  // A narrow window cuts these short.
  [subject.title, scan.title] = [name, scan.textContent ?? ""];
}
