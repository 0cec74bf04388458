// Addresses are `#/` and `#/jobs/ID?SETTINGS`. The settings belong to the job's page.

import { queryString } from "../common/api.js";

export function readAddress() {
  const [, job, query] = location.hash.match(/^#\/jobs\/([\w-]+)(?:\?(.*))?$/) ?? [];
  return { job, settings: new URLSearchParams(query) };
}

/** @param {string} job @param {import("../common/api.js").Query} settings */
export function jobAddress(job, settings = {}) {
  return `#/jobs/${job}${queryString(settings)}`;
}
