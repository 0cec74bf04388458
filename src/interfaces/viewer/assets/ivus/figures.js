// The cards with the pullback's measures.

import { card, figures } from "../common/card.js";
import { millimetres, percent } from "../common/format.js";
import { button, hint } from "../common/widgets.js";

/** @import { Cursor, Lumen } from "./lumen.js" */

const PATHS = {
  given: "The vessel follows the catheter's path, which is dashed.",
  straight: "No path was given, so the vessel is drawn straight. Its directions are not the patient's.",
  unknown: "Without a path or a frame spacing there are no lengths, and no 3D vessel.",
};

/** @param {number} area */
export const squareMillimetres = (area) => `${area.toFixed(2)} mm²`;
/** @param {number} length */
export const fineMillimetres = (length) => `${length.toFixed(2)} mm`;

/** @param {Lumen} lumen @param {Cursor} cursor */
export function figureCards({ smallest, narrowing, frames, length, volume, path, view_agreement: agreement }, cursor) {
  const narrowest = figures({
    Area: squareMillimetres(smallest.area),
    Diameter: fineMillimetres(smallest.min_diameter),
    Reference: narrowing && squareMillimetres(narrowing.reference_area),
    "Area lost": narrowing && percent(narrowing.area_percent),
    "Diameter lost": narrowing && percent(narrowing.diameter_percent),
    Length: narrowing?.length?.toFixed(1).concat(" mm"),
  });
  const go = button(`Go to frame ${smallest.frame}`, () => cursor.set({ index: smallest.frame - frames[0].frame }));
  const whole = figures({
    Frames: `${frames.length}`,
    Length: length === undefined ? undefined : millimetres(length),
    Volume: volume?.toFixed(0).concat(" mm³"),
  });
  const views =
    agreement &&
    hint(
      `The X-ray views differ by ${fineMillimetres(agreement.rms)} (RMS), ${fineMillimetres(agreement.worst)} at worst.`,
    );
  return [
    card("smallest-card", "Smallest lumen", true, narrowest, go),
    card("pullback-card", "Pullback", true, whole, hint(PATHS[path]), views),
  ];
}
