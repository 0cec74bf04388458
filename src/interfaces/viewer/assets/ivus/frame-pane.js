// The original frame with its contour.

import { request } from "../common/api.js";
import { fill, html, svg, update } from "../common/dom.js";
import { roundStep } from "../common/format.js";

/** @import { Cursor, Lumen } from "./lumen.js" */

/** @param {string} url Of frames.bin @param {Lumen} lumen @param {Cursor} cursor @param {AbortSignal} signal */
export async function framePane(url, { columns, rows, pixel_mm, frames }, cursor, signal) {
  const pictures = await (await request(url, { signal })).blob();
  const [width, height] = [columns * pixel_mm[0], rows * pixel_mm[1]];
  const image = svg("image", { x: -0.5, y: -0.5, width: columns, height: rows, preserveAspectRatio: "none" });
  const contour = svg("polygon", { class: "ring" });
  const picture = svg(
    "svg",
    { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": "The frame with the lumen's contour" },
    svg("g", { transform: `scale(${pixel_mm}) translate(0.5 0.5)` }, image, contour),
    ruler(width, height),
  );
  const [title, note] = [html("h2"), html("span", { class: "hint" })];
  const outlined = html("input", { type: "checkbox", checked: true });
  outlined.addEventListener("change", () => update(contour, { visibility: !outlined.checked && "hidden" }));
  const slider = html("input", { type: "range", min: 0, max: frames.length - 1, "aria-label": "Frame" });
  slider.addEventListener("input", () => cursor.set({ index: slider.valueAsNumber }));

  const kept = frames.flatMap(({ image }, index) => (image ? [index] : []));
  const release = () => URL.revokeObjectURL(image.href.baseVal);
  signal.addEventListener("abort", release);
  cursor.watch(["index"], ({ index }) => {
    update(slider, { "aria-valuetext": `Frame ${frames[index].frame}` }).valueAsNumber = index;
    // Of a long pullback only some pictures are kept. Each is shown with its own number and contour.
    const nearest = kept.reduce((a, b) => (Math.abs(b - index) < Math.abs(a - index) ? b : a));
    const { frame, image: [offset, length] = [0, 0], contour: points } = frames[nearest];
    release();
    update(image, { href: URL.createObjectURL(pictures.slice(offset, offset + length, "image/jpeg")) });
    update(contour, { points: points.join(" ") });
    fill(title, `Frame ${frame}`);
    fill(note, nearest !== index && `The nearest picture to frame ${frames[index].frame}`);
  });
  return html(
    "section",
    { class: "pane", id: "frame-pane" },
    html("header", {}, title, note, html("label", { class: "row" }, outlined, "Contour")),
    html("div", { class: "frame" }, picture),
    html("div", { class: "transport" }, slider),
  );
}

/** For a picture whose units are millimetres. @param {number} width @param {number} height */
function ruler(width, height) {
  const [length, unit] = [roundStep(width / 6), width / 100];
  return svg(
    "g",
    { fill: "#d5dae3", transform: `translate(${2 * unit} ${height - 2 * unit}) scale(${unit / 5})` },
    svg("rect", { width: (5 * length) / unit, height: 2 }),
    svg("text", { y: -5 }, `${length} mm`),
  );
}
