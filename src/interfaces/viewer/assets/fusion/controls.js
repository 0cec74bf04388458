// The cards that move the slab and set its look.

import { dot } from "../common/camera.js";
import { card } from "../common/card.js";
import { html } from "../common/dom.js";
import { millimetres, percent } from "../common/format.js";
import { slider } from "../common/slider.js";
import { choice, field, hint } from "../common/widgets.js";

/** @import { Camera, Point } from "../common/camera.js" */
/** @import { Value } from "../common/slider.js" */
/** @import { Store } from "../common/store.js" */
/** @import { Fusion, Settings } from "./settings.js" */

const ORIENTATIONS = {
  facing: "Facing the viewer",
  axial: "Axial",
  coronal: "Coronal",
  sagittal: "Sagittal",
  oblique: "Held as it is",
};
/** @type {Record<string, Point>} */
const NORMALS = { axial: [0, 0, 1], coronal: [0, -1, 0], sagittal: [1, 0, 0] };
const THICKEST_MM = 100;

/**
 * Call `show` whenever the settings or the camera have changed.
 * @param {Store<Settings>} store @param {Camera} camera @param {Fusion} fusion @param {number} reach How far the slab may move
 */
export function controls(store, camera, { slab }, reach) {
  const normal = () => store.state.normal ?? camera.towardsViewer;
  const offset = () => dot(store.state.centre, normal()) - dot(slab.centre, normal());
  /** @param {number} mm */
  const push = (mm) =>
    store.set({ centre: /** @type {Point} */ (store.state.centre.map((at, axis) => at + mm * normal()[axis])) });
  /** @param {"thickness" | "opacity" | "level" | "width"} key @returns {Value} */
  const setting = (key) => ({ get: () => store.state[key], set: (value) => store.set({ [key]: value }) });

  const { level, width } = slab.window;
  const grain = 10 ** Math.floor(Math.log10(width) - 2);
  /** @param {number} value */
  const round = (value) => Number((Math.round(value / grain) * grain).toPrecision(6));
  // A CT's narrow window must open as far as bone.
  const widest = round(Math.max(4 * width, width >= 100 ? 2000 : 0));
  const [darkest, brightest] = [level - widest / 2, level + widest / 2].map(round);
  const thickest = Math.max(THICKEST_MM, store.state.thickness);
  const sliders = [
    slider("Position", [-reach, reach, 0.5], millimetres, { get: offset, set: (mm) => push(mm - offset()) }),
    slider("Thickness", [0.5, thickest, 0.5], millimetres, setting("thickness")),
    slider("Opacity", [0, 1, 0.01], (share) => percent(100 * share), setting("opacity")),
    slider("Level", [darkest, brightest, grain], (grey) => `${round(grey)}`, setting("level")),
    slider("Width", [grain, widest, grain], (grey) => `${round(grey)}`, setting("width")),
  ];
  const [position, thickness, opacity, ...window] = sliders.map(({ element }) => element);

  const orientation = choice("Orientation", ORIENTATIONS, orientationOf(store.state.normal), (name) =>
    store.set({ normal: name === "oblique" ? normal() : NORMALS[name] }),
  );
  const outlined = html("input", { type: "checkbox", checked: store.state.silhouette });
  outlined.addEventListener("change", () => store.set({ silhouette: outlined.checked }));
  const silhouette = html("label", { class: "row" }, outlined, "Silhouette of the vessels");
  const oblique = hint("For an oblique slab, turn it while it faces you, and then hold it.");
  return {
    cards: [
      card(
        "slab-card",
        "Slab",
        true,
        field("Orientation", orientation),
        oblique,
        position,
        thickness,
        opacity,
        silhouette,
      ),
      card("window-card", "Window", true, ...window),
    ],
    show: () => sliders.forEach(({ show }) => show()),
    normal,
    push,
  };
}

/** @param {Point | undefined} normal */
function orientationOf(normal) {
  if (!normal) return "facing";
  return Object.keys(NORMALS).find((name) => Math.abs(dot(NORMALS[name], normal)) > 1 - 1e-9) ?? "oblique";
}
