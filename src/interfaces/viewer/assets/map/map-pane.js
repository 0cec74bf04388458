// The flat map: the service's own drawing, under the page's camera.

import { jobUrl, request } from "../common/api.js";
import { fill, html, svg, update } from "../common/dom.js";
import { latest } from "../common/latest.js";
import { choice, errorNotice, sentence } from "../common/widgets.js";
import { shapesAtNodes } from "./paints.js";
import { TreePane } from "./tree-pane.js";

/** @import { Context } from "./types.js" */

const COLOURINGS = { radius: "Radius", curvature: "Curvature", territory: "Territory", distortion: "Distortion" };
/** The parts of the drawing that the page shows in its own way, at a size that does not change with the zoom. */
const REPLACED = "#paper, #warnings, #orientation, #legend, #root, [id^=aneurysm-], [id^=narrowing-], title";
/** The key to the colours, at the right end of the legend, in millimetres of paper. */
const KEY = { width: 68, height: 15, top: 3, overhang: 3.5 };
/** Pixels for a millimetre of paper beyond which the drawing's labels would hide the vessels. */
const LARGEST_LABELS = 14;

/** @param {Context} context @param {string[]} alerts Warnings on the whole result */
export function mapPane(context, alerts) {
  const { job, map, store, signal } = context;
  const layer = svg("svg", { class: "drawing", "aria-hidden": "true" });
  const key = html("div", { class: "key" });
  let paper = new DOMMatrix();
  const colouring = () =>
    [store.state.colouring, job.options.colouring].map(String).find((name) => Object.hasOwn(COLOURINGS, name)) ??
    "radius";
  const pane = new TreePane(context, {
    name: "map",
    title: "Flat map",
    // The map stands upright in front of a camera that never turns.
    points: map.positions.map(([x, y]) => [x, 0, y]),
    letters: map.orientation,
    layer,
    tools: [
      html(
        "label",
        { class: "hint" },
        "Colour by ",
        choice("Colour by", COLOURINGS, colouring(), (colouring) => store.set({ colouring })),
      ),
    ],
    draw({ centre, width, height, scale }) {
      const middle = paper.transformPoint({ x: centre[0], y: centre[2] });
      const [across, tall] = [width, height].map((pixels) => (pixels / scale) * paper.a);
      update(layer, { viewBox: [middle.x - across / 2, middle.y - tall / 2, across, tall].join(" ") });
      layer.classList.toggle("close", scale / paper.a > LARGEST_LABELS);
    },
  });
  pane.stage.append(key);
  pane.stage.after(...alerts.map((text) => html("p", { class: "notice error alert-banner", role: "alert" }, sentence(text))));

  const load = latest(pane.element, (error) => fill(key, errorNotice(error)));
  store.watch(["colouring"], () => {
    const name = colouring();
    const url =
      name === job.options.colouring ? job.results["map.svg"] : jobUrl(job.id, "/map.svg", { colouring: name });
    load(
      async () => (await request(url, { signal })).text(),
      (text) => {
        const drawing = new DOMParser().parseFromString(text, "image/svg+xml").documentElement;
        paper = new DOMMatrix(drawing.querySelector("#map")?.getAttribute("transform")?.replaceAll(" ", ","));
        const legend = drawing.querySelector("#legend");
        drawing.querySelectorAll(REPLACED).forEach((part) => part.remove());
        fill(layer, ...drawing.children);
        fill(key, legend && colourKey(legend));
        // The style sheet adapts these colours to a dark ground.
        for (const shape of pane.stage.querySelectorAll("#branches [fill], .key rect[fill]")) {
          /** @type {SVGElement} */ (shape).style.setProperty("--paint", shape.getAttribute("fill"));
        }
        pane.element.dataset.colouring = name;
        store.set({ shapes: shapesAtNodes(layer, context) });
        pane.redraw();
      },
    );
  });
  return pane;
}

/** @param {Element} legend */
function colourKey(legend) {
  const right = Number(legend.querySelector("rect")?.getAttribute("width")) + KEY.overhang;
  const viewBox = [right - KEY.width, KEY.top, KEY.width, KEY.height].join(" ");
  return svg("svg", { class: "drawing", viewBox, "aria-hidden": "true" }, update(legend, { transform: null }));
}
