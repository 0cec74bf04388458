// The level and width of the reformat and the section, which the slices share.

import { html } from "../common/dom.js";
import { button } from "../common/widgets.js";

/** @import { Context } from "./types.js" */

/** The API's parameters for the shared window. @param {Context["store"]} store */
export function windowQuery(store) {
  const [level, window] = store.state.window?.split(",") ?? [];
  return { level, window };
}

/** Two fields, which show the automatic values in grey until one is typed over. @param {Context["store"]} store */
export function windowControl(store) {
  const inputs = ["level", "width"].map((name) =>
    html("input", { type: "number", step: "any", "aria-label": `Reformat's ${name}`, title: `Window ${name}` }),
  );
  let typed = "";
  const change = () => {
    const [level, width] = inputs.map((input) => parseFloat(input.value || input.placeholder));
    if (inputs.every((input) => input.value === "")) store.set({ window: undefined });
    else if (Number.isFinite(level) && width > 0) store.set({ window: (typed = `${level},${width}`) });
    // Before the first reformat has come, one field has to wait for the other.
    else if (width <= 0) show();
  };
  for (const input of inputs) input.addEventListener("change", change);
  const reset = button("↺", () => store.set({ window: undefined }), {
    class: "quiet",
    title: "Automatic window",
    "aria-label": "Reset the reformat's window",
  });
  function show() {
    const values = store.state.window?.split(",") ?? [];
    inputs.forEach((input, index) => (input.value = values[index] ? short(values[index]) : ""));
  }
  store.watch(["window"], ({ window }) => {
    reset.disabled = !window;
    // Filling in the other field would spoil what is about to be typed there.
    if (window !== typed) show();
    typed = "";
  });
  return {
    element: html("div", { class: "row hint window-control" }, "L", inputs[0], "W", inputs[1], reset),
    /** @param {Headers} headers Of a reformat */
    showAutomatic(headers) {
      ["Grey-Level", "Grey-Window"].forEach((name, index) => (inputs[index].placeholder = short(headers.get(name))));
    },
  };
}

/** @param {string | null} number */
function short(number) {
  const value = Number(number);
  return String(Math.abs(value) >= 100 ? Math.round(value) : Number(value.toPrecision(3)));
}
