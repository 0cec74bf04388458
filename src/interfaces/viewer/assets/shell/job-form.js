// Starts a job of one of the kinds in kinds.js: each input becomes a dataset, and the job names them.

import { postJson, request, upload } from "../common/api.js";
import { fill, html } from "../common/dom.js";
import { attempt, button, choice, field, hint, urgency } from "../common/widgets.js";
import { jobAddress } from "./address.js";
import { chosenFiles, droppedFiles } from "./dropped-files.js";

/** @import { Chosen } from "./dropped-files.js" */
/** @import { Input, Kind, Option } from "./kinds.js" */

/** @param {string} name @param {Kind} kind @param {AbortSignal} signal */
export function jobForm(name, kind, signal) {
  /** @type {Map<string, Chosen[]>} */
  const chosen = new Map();
  /** @type {Record<string, unknown>} */
  const options = {};
  const [status, problem] = [html("div", { class: "sending" }), html("div")];
  const urgent = urgency();
  const start = html("button", { class: "primary" }, kind.action);

  async function send() {
    const missing = kind.inputs.find((input) => !input.optional && !chosen.has(input.name));
    if (missing) throw new Error(`give the files for "${missing.title}" first`);
    const stop = new AbortController();
    /** @type {Record<string, string>} */
    const inputs = {};
    start.hidden = true;
    try {
      for (const [input, files] of [...chosen]) {
        const [form, bar] = [new FormData(), html("progress", { value: 0, "aria-label": "Upload" })];
        for (const { file, path } of files) form.append("file", file, path);
        fill(
          status,
          hint(`Sending ${describe(files)}`),
          bar,
          button("Cancel", () => stop.abort()),
        );
        const either = AbortSignal.any([signal, stop.signal]);
        inputs[input] = (await upload("/v1/datasets", form, (share) => (bar.value = share), either)).id;
      }
      const job = await postJson("/v1/jobs", { kind: name, inputs, options, urgent: urgent.box.checked });
      location.hash = jobAddress(job.id);
    } catch (error) {
      // No job would ever lead back to these.
      await Promise.allSettled(Object.values(inputs).map((id) => request(`/v1/datasets/${id}`, { method: "DELETE" })));
      throw error;
    } finally {
      start.hidden = false;
      fill(status);
    }
  }

  /** @param {SubmitEvent} event */
  const submit = (event) => {
    event.preventDefault();
    if (!start.hidden) attempt(problem, send);
  };
  return html(
    "form",
    { class: "job-form", submit },
    html("p", {}, kind.about),
    html("div", { class: "columns" }, ...kind.inputs.map((input) => dropField(input, chosen, problem))),
    html("div", { class: "columns" }, ...kind.options.map((option) => optionField(option, options))),
    urgent.label,
    start,
    status,
    problem,
  );
}

/** @param {Input} input @param {Map<string, Chosen[]>} chosen @param {Element} problem */
function dropField(input, chosen, problem) {
  const files = html("input", { type: "file", name: input.name, multiple: true, hidden: true });
  const folder = html("input", { type: "file", webkitdirectory: true, hidden: true });
  const [note, clear] = [hint(input.hint), button("Clear", () => keep([]), { class: "quiet", hidden: true })];
  const zone = html(
    "section",
    { class: "drop", "aria-label": input.title },
    html("h2", {}, input.optional ? `${input.title} (optional)` : input.title),
    note,
    html(
      "div",
      { class: "row" },
      button("Files", () => files.click()),
      button("Folder", () => folder.click()),
      clear,
    ),
    files,
    folder,
  );

  /** @param {Chosen[]} found */
  function keep(found) {
    clear.hidden = found.length === 0;
    if (clear.hidden) chosen.delete(input.name);
    else chosen.set(input.name, found);
    zone.classList.toggle("filled", !clear.hidden);
    fill(note, clear.hidden ? input.hint : describe(found));
    fill(problem);
  }

  for (const chooser of [files, folder]) chooser.addEventListener("change", () => keep(chosenFiles(chooser)));
  zone.addEventListener("dragover", () => zone.classList.add("over"));
  zone.addEventListener("dragleave", () => zone.classList.remove("over"));
  zone.addEventListener("drop", ({ dataTransfer }) => {
    zone.classList.remove("over");
    if (dataTransfer) attempt(problem, async () => keep(await droppedFiles(dataTransfer)));
  });
  return zone;
}

/** @param {Option} option @param {Record<string, unknown>} values */
function optionField({ name, title, choices, placeholder, whole, checkbox, text }, values) {
  if (checkbox) {
    const box = html("input", { type: "checkbox" });
    box.addEventListener("change", () => (values[name] = box.checked));
    return html("label", { class: "row" }, box, title);
  }
  if (choices)
    return field(
      title,
      choice(title, choices, "", (value) => (values[name] = value)),
    );
  if (text) {
    const line = html("input", { type: "text", placeholder });
    line.addEventListener("input", () => (values[name] = line.value.trim() || undefined));
    return field(title, line);
  }
  const number = html("input", { type: "number", min: 0, step: whole ? 1 : "any", placeholder });
  number.addEventListener("input", () => (values[name] = number.value === "" ? undefined : number.valueAsNumber));
  return field(title, number);
}

/** @param {Chosen[]} files */
function describe(files) {
  return files.length === 1 ? files[0].path : `${files.length} files`;
}
