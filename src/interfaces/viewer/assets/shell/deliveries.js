// Sends a job's DICOM results to an archive, and shows how that goes.

import { getJson, jobUrl, postJson } from "../common/api.js";
import { fill, html } from "../common/dom.js";
import { maySend } from "../common/session.js";
import { attempt, button, errorNotice, hint } from "../common/widgets.js";

/** @import { Delivery, Job } from "../common/api.js" */

const UNDER_WAY = ["waiting", "pending", "sending"];

/** Null if there is nothing to send or show. @param {Job} job @param {AbortSignal} signal */
export async function deliveries(job, signal) {
  const hasDicom = Object.keys(job.results).some((name) => name.endsWith(".dcm"));
  /** @type {{name: string}[]} */
  const remotes = hasDicom && maySend() ? (await getJson("/v1/remotes", signal)).items : [];
  if (remotes.length === 0 && job.deliveries.length === 0) return null;

  const [states, problem] = [html("div", { class: "stack", role: "status" }), html("div")];
  let timer = 0;
  /** @param {Job} latest */
  const show = (latest) => {
    fill(states, ...latest.deliveries.map(state));
    clearTimeout(timer);
    if (!latest.deliveries.some(({ status }) => UNDER_WAY.includes(status))) return;
    timer = setTimeout(() => attempt(problem, async () => show(await getJson(jobUrl(job.id), signal))), 1000);
  };
  /** @param {string} remote */
  const send = (remote) => attempt(problem, async () => show(await postJson(jobUrl(job.id, "/send"), { remote })));
  show(job);
  const buttons = remotes.map(({ name }) => button(`Send to ${name}`, () => send(name)));
  return html("div", { class: "stack" }, states, html("div", { class: "row" }, ...buttons), problem);
}

/** @param {Delivery} delivery */
function state({ remote, status, last_error }) {
  if (status === "sent") return hint(`Sent to ${remote}.`);
  if (!UNDER_WAY.includes(status)) return errorNotice(`not sent to ${remote}: ${last_error ?? status}`);
  return hint(last_error ? `Still trying to send to ${remote}: ${last_error}` : `Sending to ${remote}…`);
}
