import { fill, html } from "../common/dom.js";
import { choice, field, hint } from "../common/widgets.js";
import { card } from "../common/card.js";
import { millimetres } from "../common/format.js";

const REASONS = {
  too_narrow: "the vessel is too narrow",
  too_short: "its working length runs out",
  too_tight: "the bend is too tight",
};

/** Asks for a device, and says how far it gets. @param {import("./types.js").Context} context */
export function deviceCard({ store }) {
  /** @param {"size" | "working_length" | "bend_radius"} key */
  const number = (key) => {
    const input = html("input", { type: "number", name: key, min: 0, step: "any", value: store.state[key] });
    input.addEventListener("input", () =>
      store.set({ [key]: input.valueAsNumber > 0 ? input.valueAsNumber : undefined }),
    );
    return input;
  };
  const unit = choice("Unit", { french: "French", mm: "mm" }, store.state.unit ?? "french", (unit) =>
    store.set({ unit }),
  );
  const verdict = html("div", { role: "status" });
  store.watch(["route"], ({ route }) => {
    if (!route?.device)
      return void fill(
        verdict,
        hint(
          route
            ? "Give any of these to see how far a device gets."
            : "Pick a target to check a device against its route.",
        ),
      );
    const { stop } = route.device;
    const text = stop
      ? `Stops after ${millimetres(stop.distance)}: ${REASONS[stop.reason]}.`
      : "Fits all the way to the target.";
    fill(verdict, html("p", { class: `notice ${stop ? "error" : "success"}` }, text));
  });
  return card(
    "device-card",
    "Device",
    true,
    html(
      "div",
      { class: "pair" },
      field("Outer diameter", number("size")),
      field("Unit", unit),
      field("Working length (mm)", number("working_length")),
      field("Bend radius (mm)", number("bend_radius")),
    ),
    verdict,
  );
}
