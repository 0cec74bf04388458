// What the page of any kind of job shows.

import { html } from "../common/dom.js";
import { sentence } from "../common/widgets.js";

/** @import { Job } from "../common/api.js" */

/** @param {Job} job */
export function warnings(job) {
  return job.warnings.map((text) => html("p", { class: "notice warning" }, sentence(text)));
}

/** @param {Job} job */
export function downloads(job) {
  const links = Object.entries(job.results).map(([name, href]) =>
    html("a", { class: "button", href, download: name }, name),
  );
  return html("div", { class: "row" }, ...links);
}
