// The flat map: the service's own drawing, under the page's camera.

import { request } from "../common/api.js";
import { fill, html, svg, update } from "../common/dom.js";
import { latest } from "../common/latest.js";
import { choice, errorNotice, sentence } from "../common/widgets.js";
import { COLOURINGS, colouringOf, drawingUrl } from "./results.js";
import { TreePane } from "./tree-pane.js";

/** @import { Context } from "./types.js" */

/** The parts of the drawing that the page shows in its own way, at a size that does not change with the zoom. */
const REPLACED = "#paper, #warnings, #edited, #orientation, #legend, #root, [id^=aneurysm-], [id^=narrowing-], title";
/** The key to the colours, at the right end of the legend, in millimetres of paper. */
const KEY = { width: 68, height: 15, top: 3, overhang: 3.5 };
/** Pixels for a millimetre of paper beyond which the drawing's labels would hide the vessels. */
const LARGEST_LABELS = 14;

/** @param {Context} context */
export function mapPane(context) {
  const { job, map, review, store, signal } = context;
  const layer = svg("svg", { class: "drawing", "aria-hidden": "true" });
  const key = html("div", { class: "key" });
  let paper = new DOMMatrix();
  const colouring = () => colouringOf(job, store.state.colouring);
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
  pane.stage.after(
    ...review.warnings.map((text) => html("p", { class: "notice error alert-banner", role: "alert" }, sentence(text))),
  );

  /** @param {string} name @param {string} text */
  function show(name, text) {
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
    store.set({ drawn: { layer } });
    pane.redraw();
  }

  const load = latest(pane.element, (error) => fill(key, errorNotice(error)));
  store.watch(["colouring"], ({ drawn }) => {
    const name = colouring();
    const url = drawingUrl(job, name);
    if (!drawn && url === context.drawing.url) return show(name, context.drawing.text);
    load(
      async () => (await request(url, { signal })).text(),
      (text) => show(name, text),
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
