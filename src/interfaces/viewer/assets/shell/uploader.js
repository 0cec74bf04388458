import { upload } from "../common/api.js";
import { fill, html } from "../common/dom.js";
import { attempt, button, hint, urgency } from "../common/widgets.js";
import { jobAddress } from "./address.js";
import { chosenFiles, droppedFiles } from "./dropped-files.js";

/** @import { Chosen } from "./dropped-files.js" */

/** The drop zone, which sends a scan and then opens its job. @param {AbortSignal} signal */
export function uploader(signal) {
  const files = html("input", { type: "file", id: "files", multiple: true, hidden: true });
  const folder = html("input", { type: "file", id: "folder", webkitdirectory: true, hidden: true });
  const mask = html("input", { type: "file", "aria-label": "Mask" });
  const [status, problem] = [html("div", { class: "sending" }), html("div")];
  const urgent = urgency();
  const offer = html(
    "div",
    {},
    hint("A DICOM folder or zip, NIfTI, NRRD or MetaImage, or a centreline tree"),
    html(
      "div",
      { class: "row" },
      button("Choose files", () => files.click(), { class: "primary" }),
      button("Choose a folder", () => folder.click()),
    ),
    urgent.label,
    html("details", {}, html("summary", {}, "Already segmented? Choose the mask first"), mask),
  );
  const zone = html(
    "section",
    { class: "drop" },
    html("img", { src: "/viewer/icon.svg", alt: "", width: 56, height: 56 }),
    html("h1", {}, "Drop a 3D angiogram here"),
    offer,
    status,
    problem,
    files,
    folder,
  );

  /** @param {Chosen[]} chosen */
  async function send(chosen) {
    if (offer.hidden) return;
    if (chosen.length === 0) throw new Error("there are no files in what you chose");
    const form = new FormData();
    for (const { file, path } of chosen) form.append("file", file, path);
    if (mask.files?.[0]) form.append("mask", mask.files[0]);
    if (urgent.box.checked) form.append("urgent", "true");
    const megabytes = chosen.reduce((sum, { file }) => sum + file.size, 0) / 1e6;
    const what = chosen.length === 1 ? chosen[0].path : `${chosen.length} files`;
    const [bar, stop] = [html("progress", { value: 0, "aria-label": "Upload" }), new AbortController()];
    fill(
      status,
      hint(`Sending ${what} (${megabytes.toFixed(1)} MB)`),
      bar,
      button("Cancel", () => stop.abort()),
    );
    offer.hidden = true;
    try {
      const job = await upload(
        "/v1/jobs",
        form,
        (share) => (bar.value = share),
        AbortSignal.any([signal, stop.signal]),
      );
      location.hash = jobAddress(job.id);
    } finally {
      offer.hidden = false;
      fill(status);
    }
  }

  for (const input of [files, folder]) {
    input.addEventListener("change", () => {
      const chosen = chosenFiles(input);
      attempt(problem, () => send(chosen));
    });
  }
  addEventListener("dragover", () => zone.classList.add("over"), { signal });
  addEventListener("dragleave", () => zone.classList.remove("over"), { signal });
  addEventListener(
    "drop",
    ({ dataTransfer }) => {
      zone.classList.remove("over");
      if (dataTransfer) attempt(problem, async () => send(await droppedFiles(dataTransfer)));
    },
    { signal },
  );
  return zone;
}
