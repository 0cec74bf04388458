// The lumen's area along the pullback. Pressing on it picks the frame.

import { fill, html, svg } from "../common/dom.js";
import { millimetres, roundStep } from "../common/format.js";
import { fineMillimetres, squareMillimetres } from "./figures.js";

/** @import { Cursor, Lumen } from "./lumen.js" */

/** @param {Lumen} lumen @param {Cursor} cursor @param {AbortSignal} signal */
export function areaChart(lumen, cursor, signal) {
  const places = lumen.frames.map(({ distance, frame }) => distance ?? frame);
  const [first, span] = [places[0], places[places.length - 1] - places[0] || 1];
  /** @param {number} place */
  const share = (place) => (place - first) / span;
  const [chart, needle] = [html("div", { class: "chart" }), html("div", { class: "needle" })];
  const track = html("div", { class: "track" }, chart, needle);
  const readout = html("output", { class: "readout", "aria-live": "off" });

  /** @param {PointerEvent} event */
  function point({ buttons, clientX, pointerId }) {
    if (buttons !== 1) return;
    track.setPointerCapture(pointerId);
    const { left, width } = track.getBoundingClientRect();
    const offs = places.map((place) => Math.abs(share(place) - (clientX - left) / width));
    cursor.set({ index: offs.indexOf(offs.reduce((a, b) => Math.min(a, b))) });
  }
  track.addEventListener("pointerdown", point);
  track.addEventListener("pointermove", point);
  cursor.watch(["index"], ({ index }) => {
    const { frame, distance, area, min_diameter, max_diameter, wall_seen = 1 } = lumen.frames[index];
    needle.style.left = `${100 * share(places[index])}%`;
    const parts = [
      `Frame ${frame}${distance === undefined ? "" : ` at ${millimetres(distance)}`}`,
      squareMillimetres(area),
      `${min_diameter.toFixed(2)} to ${fineMillimetres(max_diameter)} across`,
      wall_seen < 0.5 && "little wall shows",
    ];
    fill(readout, parts.filter(Boolean).join(" · "));
  });
  const sizes = new ResizeObserver(() =>
    fill(chart, plot(lumen, places, share, chart.clientWidth, chart.clientHeight)),
  );
  sizes.observe(chart);
  signal.addEventListener("abort", () => sizes.disconnect());
  const header = html("header", {}, html("span", { class: "of-diameter" }, "Area (mm²)"), readout);
  return html("section", { class: "strip", "aria-label": "Area" }, html("div", { class: "along" }, header, track));
}

/** @param {Lumen} lumen @param {number[]} places @param {(place: number) => number} share @param {number} width @param {number} height */
function plot({ frames, narrowing, path }, places, share, width, height) {
  const bottom = height - 17;
  const highest = 1.15 * frames.reduce((most, { area }) => Math.max(most, area), narrowing?.reference_area ?? 0.1);
  const x = (/** @type {number} */ place) => share(place) * width;
  const y = (/** @type {number} */ area) => bottom * (1 - area / highest);
  const points = frames.map(({ area }, index) => `${x(places[index])},${y(area)}`).join(" ");
  const [from, to] = (narrowing?.frames ?? []).map((frame) => x(places[frame - frames[0].frame]));
  const marks = ticks(places[0], places[places.length - 1], Math.max(2, width / 160));
  const labelled = marks.filter((at) => x(at) > 24 && x(at) < width - 24 && (path !== "unknown" || at % 1 === 0));
  return svg(
    "svg",
    { width, height, "aria-hidden": "true" },
    narrowing && svg("rect", { class: "beyond", x: from, width: to - from, height: Math.max(bottom, 0) }),
    svg("polygon", { class: "area", points: `0,${bottom} ${points} ${width},${bottom}` }),
    svg("polyline", { class: "diameter", points }),
    narrowing && svg("path", { class: "device", d: `M0 ${y(narrowing.reference_area)}H${width}` }),
    ...ticks(0, highest, 2).flatMap((area) => [
      svg("path", { class: "grid", d: `M0 ${y(area)}H${width}` }),
      svg("text", { x: 3, y: Math.max(y(area) + 4, 10) }, `${area}`),
    ]),
    ...labelled.map((at) =>
      svg(
        "text",
        { x: x(at), y: height - 3, "text-anchor": "middle" },
        path === "unknown" ? `Frame ${at}` : `${at} mm`,
      ),
    ),
  );
}

/** Round values above `low`, up to `high`. @param {number} low @param {number} high @param {number} count */
function ticks(low, high, count) {
  const step = roundStep((high - low || 1) / count);
  const [first, last] = [Math.floor(low / step) + 1, Math.floor(high / step)];
  return Array.from({ length: last - first + 1 }, (_, index) => Number(((first + index) * step).toPrecision(6)));
}
