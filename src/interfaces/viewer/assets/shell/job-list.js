import { getJson, hasEnded, jobUrl, queryString, request } from "../common/api.js";
import { fill, html } from "../common/dom.js";
import { mayWrite } from "../common/session.js";
import { attempt, button, hint, sentence } from "../common/widgets.js";
import { jobAddress } from "./address.js";
import { editCount, jobName, scanDetails } from "./identity.js";
import { KINDS } from "./kinds.js";

/** @import { Job } from "../common/api.js" */

const POLL_MILLISECONDS = 1000;
const TYPING_PAUSE_MILLISECONDS = 200;
const PAGE_SIZE = 20;
const MAX_SEARCH_CHARACTERS = 256;

/** It outlasts a visit to a job's page. The address does not hold it, so that no name enters the browser's history. */
let searched = "";

/** The service's jobs, newest first, with a box to search them. @param {AbortSignal} signal */
export function jobList(signal) {
  const [list, footer, problem] = [html("ul", { class: "jobs" }), html("div", { role: "status" }), html("div")];
  const box = html("input", {
    type: "search",
    value: searched,
    placeholder: "Search by name, ID, date, series, file or job",
    "aria-label": "Search the scans",
    autocomplete: "off",
    spellcheck: "false",
    maxlength: MAX_SEARCH_CHARACTERS,
  });
  let loading = new AbortController();
  let timer = 0;
  box.addEventListener("input", () => {
    searched = box.value;
    clearTimeout(timer);
    timer = setTimeout(search, TYPING_PAUSE_MILLISECONDS);
  });

  function search() {
    loading.abort();
    loading = new AbortController();
    attempt(problem, () => loadPage(`/v1/jobs${queryString({ limit: PAGE_SIZE, search: searched.trim() })}`, false));
  }

  /** @param {string} url @param {boolean} appends */
  async function loadPage(url, appends) {
    fill(footer);
    /** @type {{items: Job[], next: string | null}} */
    const { items, next } = await getJson(url, AbortSignal.any([signal, loading.signal]));
    if (!appends) fill(list);
    list.append(...items.map(row));
    if (next)
      fill(
        footer,
        button("Show older scans", () => attempt(problem, () => loadPage(next, true))),
      );
    noteIfEmpty();
  }

  function noteIfEmpty() {
    const none = mayWrite() ? "No scans yet. Those that you map are kept here." : "No scans are shared with you yet.";
    const note = searched.trim() ? "No scan matches all of these words." : none;
    if (!list.firstChild && !footer.firstChild) fill(footer, hint(note));
  }

  /** @param {Job} job */
  function row(job) {
    const [name, scan, badge] = [html("strong", {}, "…"), html("span"), html("span")];
    const [detail, id] = [html("span", { class: "hint" }), html("span", { class: "job-id" }, `Job ${job.id}`)];
    const edits = editCount(job);
    let latest = job;
    const link = html(
      "a",
      { href: jobAddress(job.id) },
      html("div", {}, html("span", { class: "scan" }, name, scan), html("span", { class: "scan" }, detail, id)),
      edits > 0 && html("span", { class: "badge edited" }, edits > 1 ? `Edited ×${edits}` : "Edited"),
      job.urgent && html("span", { class: "badge urgent" }, "Urgent"),
      badge,
    );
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
      latest = now;
      jobName(now).then((text) => latest === now && fill(name, text));
      fill(scan, ...scanDetails(now));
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

    show(job);
    return item;
  }

  search();
  return html("section", {}, html("div", { class: "jobs-head" }, html("h2", {}, "Scans"), box), problem, list, footer);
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
