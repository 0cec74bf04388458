// Loads what the page shows of a job. The mesh and the slices come later, by themselves.

import { getJson, jobUrl, request } from "../common/api.js";
import { Tree } from "./tree.js";

/** @import { Job } from "../common/api.js" */
/** @import { Edit, Results } from "./types.js" */

export const COLOURINGS = {
  radius: "Radius",
  curvature: "Curvature",
  territory: "Territory",
  distortion: "Distortion",
};

/** The wanted colouring if there is such a one, and else the job's own. @param {Job} job @param {unknown} wanted */
export function colouringOf(job, wanted) {
  return [wanted, job.options.colouring].map(String).find((name) => Object.hasOwn(COLOURINGS, name)) ?? "radius";
}

/** @param {Job} job @param {string} colouring */
export function drawingUrl(job, colouring) {
  return colouring === job.options.colouring ? job.results["map.svg"] : jobUrl(job.id, "/map.svg", { colouring });
}

/** @param {Job} job @param {unknown} colouring @param {AbortSignal} signal @returns {Promise<Results>} */
export async function loadResults(job, colouring, signal) {
  const url = drawingUrl(job, colouringOf(job, colouring));
  const names = ["tree.json", "map.json", "findings.json", "review.json"];
  const [text, file, map, findings = { narrowings: [], aneurysms: [] }, review] = await Promise.all([
    request(url, { signal }).then((response) => response.text()),
    ...names.map((name) => job.results[name] && getJson(job.results[name], signal)),
  ]);
  return {
    job,
    tree: new Tree(file),
    map,
    findings,
    review: { warnings: [], places: [], ...review },
    // A tree that was supplied may bring edits of its own.
    edits: file.edits ?? ownEdits(job),
    hasVolume: "mask.nii.gz" in job.results,
    drawing: { url, text },
  };
}

/** The edits that this job applied. @param {Job} job */
export function ownEdits(job) {
  return /** @type {Edit[]} */ (job.options.edits ?? []);
}
