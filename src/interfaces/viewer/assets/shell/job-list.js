import { getJson, hasEnded, jobName, jobUrl, request } from "../common/api.js";
import { fill, html } from "../common/dom.js";
import { mayWrite } from "../common/session.js";
import { attempt, button, hint, sentence } from "../common/widgets.js";
import { jobAddress } from "./address.js";
import { KINDS } from "./kinds.js";

/** @import { Job } from "../common/api.js" */

const POLL_MILLISECONDS = 1000;

/** The service's jobs, newest first. @param {AbortSignal} signal */
export function jobList(signal) {
  const [list, footer, problem] = [html("ul", { class: "jobs" }), html("div"), html("div")];

  /** @param {string} url */
  async function addPage(url) {
    fill(footer);
    /** @type {{items: Job[], next: string | null}} */
    const { items, next } = await getJson(url, signal);
    list.append(...items.map(row));
    if (next)
      fill(
        footer,
        button("Show older scans", () => attempt(problem, () => addPage(next))),
      );
    noteIfEmpty();
  }

  function noteIfEmpty() {
    const note = mayWrite() ? "No scans yet. Those that you map are kept here." : "No scans are shared with you yet.";
    if (!list.firstChild && !footer.firstChild) fill(footer, hint(note));
  }

  /** @param {Job} job */
  function row(job) {
    const [name, detail, badge] = [html("strong", {}, "…"), html("span", { class: "hint" }), html("span")];
    const urgent = job.urgent && html("span", { class: "badge urgent" }, "Urgent");
    const link = html("a", { href: jobAddress(job.id) }, html("div", {}, name, detail), urgent, badge);
    const item = html(
      "li",
      {},
      link,
      mayWrite() && button("Delete", () => attempt(problem, remove), { class: "quiet" }),
    );

    async function remove() {
      if (!confirm(`Delete ${name.textContent} and its results?`)) return;
      await request(jobUrl(job.id), { method: "DELETE" });
      if (job.kind in KINDS) await offerToDeleteInputs(job);
      item.remove();
      noteIfEmpty();
    }

    /** @param {Job} now */
    function show(now) {
      const time = new Date(now.created_at).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
      const warnings =
        now.warnings.length === 1 ? "1 warning" : now.warnings.length > 1 && `${now.warnings.length} warnings`;
      fill(
        detail,
        [
          now.kind !== "map" && sentence(now.kind),
          time,
          ...changes(now),
          warnings,
          now.error && sentence(now.error.detail),
        ]
          .filter(Boolean)
          .join(" · "),
      );
      badge.className = `badge ${now.status}`;
      fill(
        badge,
        now.status === "running"
          ? `${Math.round(100 * now.progress)} %`
          : now.status === "succeeded"
            ? "Ready"
            : sentence(now.status),
      );
      if (!hasEnded(now)) setTimeout(poll, POLL_MILLISECONDS);
    }

    function poll() {
      if (item.isConnected) attempt(problem, async () => show(await getJson(jobUrl(job.id), signal)));
    }

    jobName(job).then((text) => fill(name, text));
    show(job);
    return item;
  }

  attempt(problem, () => addPage("/v1/jobs?limit=20"));
  return html("section", {}, html("h2", {}, "Scans"), problem, list, footer);
}

/** The form of such a job uploads datasets, which the service keeps when the job goes. @param {Job} job */
async function offerToDeleteInputs({ inputs }) {
  const unused = [];
  for (const id of new Set(Object.values(inputs))) {
    const [stored, jobs] = await Promise.all([fetch(`/v1/datasets/${id}`), getJson(`/v1/jobs?limit=1&dataset=${id}`)]);
    if (stored.ok && jobs.items.length === 0) unused.push(id);
  }
  if (unused.length === 0 || !confirm("Also delete the files that were uploaded for it? No other job uses them."))
    return;
  await Promise.all(unused.map((id) => request(`/v1/datasets/${id}`, { method: "DELETE" })));
}

/** What tells a new run from others on the same scan. @param {Job} job */
function changes({ inputs, options }) {
  const thresholds = (options.low_threshold ?? options.high_threshold ?? null) !== null;
  return [inputs.mask && "with a mask", options.root && "root moved", thresholds && "thresholds set"];
}
