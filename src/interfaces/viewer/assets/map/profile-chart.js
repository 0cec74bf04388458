// Diameter and curvature along the route. It spans its whole width, so that it lines up with the reformat.

import { svg } from "../common/dom.js";
import { roundStep } from "../common/format.js";

/** @param {import("./types.js").Route} route @param {number} width @param {number} height */
export function profileChart({ profile, length, junctions, device }, width, height) {
  const [top, bottom] = [6, height - 17];
  /** @param {number} distance */
  const x = (distance) => (distance / length) * width;
  /** @param {number[]} values @param {number} least */
  const scaleOf = (values, least) => {
    const highest = 1.12 * values.reduce((a, b) => Math.max(a, b), least);
    return { highest, y: (/** @type {number} */ value) => bottom - (value / highest) * (bottom - top) };
  };
  const [diameter, curvature] = [scaleOf(profile.diameter, device?.diameter ?? 0.1), scaleOf(profile.curvature, 0.1)];
  /** @param {number[]} values @param {(value: number) => number} y */
  const points = (values, y) => values.map((value, index) => `${x(profile.distance[index])},${y(value)}`).join(" ");
  /** @param {number} highest @param {number} count */
  const ticks = (highest, count) => {
    const step = roundStep(highest / count);
    return Array.from({ length: Math.floor(highest / step) }, (_, index) =>
      Number(((index + 1) * step).toPrecision(4)),
    );
  };
  const fitting = (/** @type {number} */ y) => y > 14;
  return svg(
    "svg",
    { viewBox: `0 0 ${width} ${height}`, "aria-hidden": "true" },
    svg("polygon", { class: "area", points: `0,${bottom} ${points(profile.diameter, diameter.y)} ${width},${bottom}` }),
    svg("polyline", { class: "curvature", points: points(profile.curvature, curvature.y) }),
    svg("polyline", { class: "diameter", points: points(profile.diameter, diameter.y) }),
    ...junctions.map(({ distance }) => svg("path", { class: "junction", d: `M${x(distance)} ${bottom - 6}l4 6h-8z` })),
    device?.diameter ? svg("path", { class: "device", d: `M0 ${diameter.y(device.diameter)}H${width}` }) : null,
    device?.stop &&
      svg("rect", {
        class: "beyond",
        x: x(device.stop.distance),
        width: Math.max(0, width - x(device.stop.distance)),
        height: bottom,
      }),
    ...ticks(diameter.highest, 2).flatMap((value) => [
      svg("path", { class: "grid", d: `M0 ${diameter.y(value)}H${width}` }),
      svg("text", { class: "of-diameter", x: 3, y: diameter.y(value) + 4 }, String(value)),
    ]),
    ...ticks(curvature.highest, 2)
      .filter((value) => fitting(curvature.y(value)))
      .map((value) =>
        svg(
          "text",
          { class: "of-curvature", x: width - 3, y: curvature.y(value) + 4, "text-anchor": "end" },
          String(value),
        ),
      ),
    ...ticks(length, Math.max(2, width / 160))
      .filter((value) => x(value) < width - 24)
      .map((value) => svg("text", { x: x(value), y: height - 3, "text-anchor": "middle" }, `${value} mm`)),
  );
}
