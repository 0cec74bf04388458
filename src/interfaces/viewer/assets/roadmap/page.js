// The page of a roadmap job: its run, and a C-arm that follows the frames or is turned by hand.

import { getJson, request } from "../common/api.js";
import { card, figures } from "../common/card.js";
import { fill, html } from "../common/dom.js";
import { armAngles } from "../common/format.js";
import { button, errorNotice, hint } from "../common/widgets.js";
import { downloads, warnings } from "../shell/job-parts.js";
import { cArm } from "./c-arm.js";
import { liveOverlay } from "./live.js";
import { player } from "./player.js";
import { screen } from "./screen.js";

/**
 * @typedef {object} Pose
 * @property {number} primary_angle
 * @property {number} secondary_angle
 * @property {number} source_to_detector
 * @property {number} source_to_isocentre
 * @property {[number, number]} pixel_mm
 */
/** @typedef {{columns: number, rows: number, frames_per_second: number, frames: {image: string, pose: Pose}[]}} Run */

/** @type {import("../shell/job.js").Page} */
export async function show(main, job, _settings, signal) {
  /** @type {Run} */
  const { columns, rows, frames_per_second, frames } = await getJson(job.results["roadmap.json"], signal);
  const [picture, arm] = [screen(), cArm(turn)];
  const [caption, note, geometry] = [html("output", { class: "angles", "aria-live": "off" }), html("div"), html("div")];
  const controls = player(frames.length, frames_per_second, showFrame, signal);
  const back = button("Back to the run", () => controls.stopAt(), { disabled: true });
  const ask = liveOverlay(job.id, showTurned, fail, signal);
  /** The poses sent and not yet drawn or dropped, by their ids. @type {Map<number, Pose>} */
  const awaited = new Map();
  let [pose, lastId] = [frames[0].pose, 0];

  /** @param {number} index */
  async function showFrame(index) {
    const frame = frames[index];
    awaited.clear();
    back.disabled = true;
    place(frame.pose);
    const image = request(job.results[frame.image], { signal }).then((response) => response.blob());
    await picture.show(image, () => describe(frame.pose, `Frame ${index + 1}`)).catch(fail);
  }

  /** @param {number} primary @param {number} secondary */
  function turn(primary, secondary) {
    controls.pause();
    if (back.disabled) fill(note, html("p", { class: "notice", role: "status" }, "Preparing the vessels…"));
    back.disabled = false;
    const primary_angle = ((pose.primary_angle + primary + 900) % 360) - 180;
    place({ ...pose, primary_angle, secondary_angle: Math.min(90, Math.max(-90, pose.secondary_angle + secondary)) });
    draw();
  }

  function draw() {
    awaited.set(++lastId, pose);
    ask({ id: lastId, columns, rows, pose });
  }

  /** @param {number} id @param {Blob} image */
  function showTurned(id, image) {
    const drawn = awaited.get(id);
    if (!drawn) return;
    const wasStill = drawn === awaited.get(id - 1);
    for (const earlier of awaited.keys()) if (earlier < id) awaited.delete(earlier);
    picture.show(image, () => describe(drawn, "No X-ray at this angle")).catch(fail);
    // The service draws smooth edges only for a pose that comes twice.
    if (id === lastId && !wasStill) draw();
  }

  /** @param {Pose} to */
  function place(to) {
    pose = to;
    arm.show({ primary: to.primary_angle, secondary: to.secondary_angle });
    const [Detector, Isocentre] = [to.source_to_detector, to.source_to_isocentre].map((mm) => `${Math.round(mm)} mm`);
    const Pixel = `${to.pixel_mm[0].toFixed(2)} mm`;
    fill(
      geometry,
      html("h2", {}, armAngles(to.primary_angle, to.secondary_angle)),
      figures({ Detector, Isocentre, Pixel }),
    );
  }

  /** The caption is that of the picture, which may be behind the arm. @param {Pose} shown @param {string} what */
  function describe(shown, what) {
    fill(caption, `${what} · ${armAngles(shown.primary_angle, shown.secondary_angle)}`);
    fill(note);
  }

  /** @param {unknown} error */
  function fail(error) {
    controls.pause();
    fill(note, errorNotice(error));
  }

  const images = new Set(frames.map((frame) => frame.image));
  const results = Object.fromEntries(Object.entries(job.results).filter(([name]) => !images.has(name)));
  const help = hint("Distances are from the source. Drag the arm to see the vessels from another angle.");
  const panel = html(
    "aside",
    { class: "panel", "aria-label": "C-arm and files" },
    job.warnings.length > 0 && card("warnings-card", `Warnings (${job.warnings.length})`, true, ...warnings(job)),
    card("arm-card", "C-arm", true, arm.element, geometry, help, back),
    card("downloads-card", "Downloads", true, downloads({ ...job, results }), hint("roadmap.png is animated.")),
  );
  const pane = html(
    "section",
    { class: "pane" },
    html("header", {}, html("h2", {}, "Roadmap"), caption),
    html("div", { class: "screen" }, picture.canvas, note),
    controls.element,
  );
  await controls.stopAt(0);
  if (!signal.aborted) fill(main, html("div", { class: "surface-page roadmap-page" }, pane, panel));
}
