// The route laid out straight: its profile, the reformat under it, and the cross-section at the cursor.

import { jobUrl, request } from "../common/api.js";
import { fill, html, update } from "../common/dom.js";
import { latest } from "../common/latest.js";
import { errorNotice, hint } from "../common/widgets.js";
import { degrees, millimetres } from "../common/format.js";
import { profileChart } from "./profile-chart.js";
import { cursorAt } from "./state.js";
import { windowControl, windowQuery } from "./window-control.js";

/** @import { Context, Route } from "./types.js" */

/** @param {Context} context */
export function strip(context) {
  const { job, hasVolume, store, signal } = context;
  const [chart, cursor, readout] = [
    html("div", { class: "chart" }),
    html("div", { class: "needle" }),
    html("span", { class: "readout" }),
  ];
  const greys = windowControl(store);
  const [reformat, section] = [
    greyImage("reformat", "Straightened reformat", signal, greys.showAutomatic),
    greyImage("section", "Cross-section", signal),
  ];
  const track = html(
    "div",
    { class: "track", tabindex: 0, role: "slider", "aria-label": "Place along the route", "aria-valuemin": 0 },
    chart,
    hasVolume ? reformat.element : hint("This job's input is a tree, so there are no grey values to show."),
    cursor,
  );
  const sectionWidth = html("span", { class: "hint" });
  const body = html(
    "div",
    { class: "along" },
    html(
      "header",
      {},
      html("span", { class: "of-diameter" }, "Diameter (mm)"),
      html("span", { class: "of-curvature" }, "Curvature (1/mm)"),
      readout,
      hasVolume && rotationSlider(store),
      hasVolume && greys.element,
    ),
    track,
    hasVolume && html("header", {}, html("h2", {}, "Section"), sectionWidth),
    hasVolume && section.element,
  );
  const empty = html(
    "div",
    { class: "empty" },
    html("strong", {}, "Pick a vessel to plan the way there"),
    hint("Its profile and straightened scan appear here. Drag to move or turn a view; scroll or pinch to zoom."),
  );

  /** The cursor follows the pointer while that is on the route, and otherwise rests where it was left. @param {Route} route */
  const cursorIndex = ({ nodes }) =>
    [store.state.hover, store.state.at].map((node) => nodes.indexOf(node ?? -1)).find((index) => index >= 0) ??
    nodes.length - 1;

  function drawRoute() {
    const { route, to, rotation } = store.state;
    [body.hidden, empty.hidden] = [!route, Boolean(route) || to !== undefined];
    if (!route || chart.clientWidth === 0) return;
    fill(chart, profileChart(route, chart.clientWidth, chart.clientHeight));
    if (!hasVolume) return;
    // As wide as keeps the picture's proportions, unless the vessel would then not fit.
    const proportional = (route.length * reformat.element.clientHeight) / chart.clientWidth;
    const width = Math.min(100, Math.ceil(Math.max(proportional, 2 * widest(route))));
    reformat.show(
      jobUrl(job.id, "/reformat.png", {
        from: route.nodes[0],
        to: route.nodes.at(-1),
        rotation,
        width,
        ...windowQuery(store),
      }),
      `${width} mm across`,
    );
  }

  store.watch(["route", "to", "rotation", "window"], drawRoute);
  const sizes = new ResizeObserver(() => {
    drawRoute();
    drawPlace();
  });
  sizes.observe(chart);
  signal.addEventListener("abort", () => sizes.disconnect());

  store.watch(["route", "hover", "at", "window"], drawPlace);

  function drawPlace() {
    const { route } = store.state;
    if (!route) return;
    const index = cursorIndex(route);
    const [distance, diameter] = [route.profile.distance[index], route.profile.diameter[index]];
    const text = `At ${millimetres(distance)}: Ø ${millimetres(diameter)}`;
    fill(readout, text);
    update(track, { "aria-valuenow": distance, "aria-valuemax": route.length, "aria-valuetext": text });
    cursor.style.left = `${(100 * distance) / route.length}%`;
    const width = Math.min(100, Math.ceil(Math.max(8, 2.5 * widest(route))));
    fill(sectionWidth, `${width} mm`);
    if (hasVolume && track.clientWidth > 0)
      section.show(jobUrl(job.id, "/section.png", { at: route.nodes[index], width, ...windowQuery(store) }));
  }

  /** @param {PointerEvent} event */
  function point(event) {
    const { route } = store.state;
    if (!route) return;
    const { left, width } = track.getBoundingClientRect();
    const wanted = ((event.clientX - left) / width) * route.length;
    const node = route.nodes.at(route.profile.distance.findIndex((distance) => distance >= wanted));
    store.set(
      event.buttons && node !== undefined ? { hover: node, at: node, ...cursorAt(context, node) } : { hover: node },
    );
  }

  /** @param {KeyboardEvent} event */
  function keydown(event) {
    const { route } = store.state;
    const step = { ArrowLeft: -1, ArrowRight: 1, PageDown: -20, PageUp: 20, Home: -Infinity, End: Infinity }[event.key];
    if (!route || !step) return;
    event.preventDefault();
    const at = route.nodes[Math.max(0, Math.min(route.nodes.length - 1, cursorIndex(route) + step))];
    store.set({ hover: undefined, at, ...cursorAt(context, at) });
  }

  update(track, {
    pointerdown: point,
    pointermove: point,
    pointerleave: () => store.set({ hover: undefined }),
    keydown,
  });
  return html("section", { class: "strip", "aria-label": "Along the route" }, empty, body);
}

/** @param {Route} route */
function widest(route) {
  return route.profile.diameter.reduce((a, b) => Math.max(a, b));
}

/** @param {Context["store"]} store */
function rotationSlider(store) {
  const input = html("input", { type: "range", min: 0, max: 360, step: 5, value: store.state.rotation ?? 0 });
  const angle = html("span");
  input.addEventListener("input", () => store.set({ rotation: input.valueAsNumber }));
  store.watch(["rotation"], ({ rotation }) => fill(angle, degrees(rotation ?? 0)));
  return html("label", { class: "row hint rotation" }, "Rotate", input, angle);
}

/**
 * A picture of the scan that keeps the last image until the next has come.
 * @param {string} name @param {string} alt @param {AbortSignal} signal @param {(headers: Headers) => void} [describe]
 */
function greyImage(name, alt, signal, describe) {
  const [element, image] = [html("div", { class: `grey ${name}` }), html("img", { alt, draggable: "false" })];
  const load = latest(element, (error) => fill(element, errorNotice(error)));
  let shown = "";
  signal.addEventListener("abort", () => URL.revokeObjectURL(image.src));
  return {
    element,
    /** @param {string} url @param {string} [caption] */
    show(url, caption) {
      if (url === shown) return;
      shown = url;
      load(
        async () => {
          const response = await request(url, { signal });
          describe?.(response.headers);
          return response.blob();
        },
        (blob) => {
          URL.revokeObjectURL(image.src);
          image.src = URL.createObjectURL(blob);
          fill(element, image, caption && html("span", {}, caption));
        },
      );
    },
  };
}
