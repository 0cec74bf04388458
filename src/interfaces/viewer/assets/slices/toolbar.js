// The controls above the three views.

import { fill, html, update } from "../common/dom.js";
import { button } from "../common/widgets.js";
import { PRESETS, parseWindow } from "./window.js";

/** @import { Context } from "../map/types.js" */
/** @import { Settings } from "./panes.js" */

const SLABS_MM = [0, 2, 3, 5, 8, 10, 15, 20, 30, 40, 60];
const SWITCHES = /** @type {const} */ ([
  ["outline", "Outline", "The border of the lumen that was mapped"],
  ["centrelines", "Centrelines", "The centrelines near the slice"],
  ["crosshair", "Crosshair", "The lines through the cursor"],
  ["measuring", "Ruler", "Drag to measure. Delete removes the last ruler, and switching off removes all."],
]);
const HELP = [
  "Wheel, arrows, Page Up and Down: scroll",
  "Click: set the cursor",
  "Drag: window and level",
  "Shift or middle drag: pan",
  "Right drag or Ctrl and wheel: zoom",
  "Double click: enlarge a view",
].join("\n");

/** @param {Context["store"]} store @param {Settings} settings @param {() => void} fit */
export function toolbar(store, settings, fit) {
  const switches = SWITCHES.map(([key, label, title]) => {
    const element = button(label, () => settings.set({ [key]: !settings.state[key] }), { title });
    return { key, element };
  });
  const [windows, slab] = [windowChoice(store), slabSlider(settings)];
  return {
    element: html(
      "header",
      {},
      html("h2", { title: HELP }, "Slices"),
      windows,
      slab.element,
      html("div", { class: "switches" }, ...switches.map(({ element }) => element)),
      button("Fit", fit, { title: "Show the whole slices" }),
    ),
    /** Call when the settings have changed. */
    refresh() {
      for (const { key, element } of switches) update(element, { "aria-pressed": String(settings.state[key]) });
      slab.refresh();
    },
  };
}

/** @param {Context["store"]} store */
function windowChoice(store) {
  const select = html(
    "select",
    { "aria-label": "Window of the slices", title: "Window and level; or drag in a slice" },
    html("option", { value: "" }, "Auto window"),
    ...Object.entries(PRESETS).map(([value, label]) => html("option", { value }, label)),
    html("option", { value: "custom", hidden: true }, "Custom window"),
  );
  select.addEventListener("change", () => store.set({ window: select.value || undefined }));
  store.watch(["window"], ({ window = "" }) => {
    select.value = !parseWindow(window) ? "" : window in PRESETS ? window : "custom";
  });
  return select;
}

/** @param {Settings} settings */
function slabSlider(settings) {
  const input = html("input", { type: "range", min: 0, max: SLABS_MM.length - 1, "aria-label": "Slab thickness" });
  const readout = html("output", { "aria-live": "off" });
  input.addEventListener("input", () => settings.set({ thickness: SLABS_MM[input.valueAsNumber] }));
  return {
    element: html("label", { class: "slab", title: "Maximum intensity projection of a slab" }, "MIP", input, readout),
    refresh() {
      const { thickness } = settings.state;
      const text = thickness > 0 ? `${thickness} mm` : "off";
      input.valueAsNumber = SLABS_MM.indexOf(thickness);
      update(input, { "aria-valuetext": text });
      fill(readout, text);
    },
  };
}
