// Figures as the page writes them.

/** @param {number} value */
export const millimetres = (value) => `${value.toFixed(1)} mm`;

/** @param {number} value */
export const degrees = (value) => `${Math.round(value)}°`;

/** @param {number} value */
export const percent = (value) => `${Math.round(value)} %`;

/** @param {number[]} position */
export const coordinates = (position) => position.map((value) => value.toFixed(1)).join(", ");

/** @param {number} count @param {string} one @param {string} many */
export const counted = (count, one, many = `${one}s`) => `${count} ${count === 1 ? one : many}`;

/** A C-arm's primary and secondary angle. @param {[number, number]} angles */
export function armAngles(...angles) {
  const [primary, secondary] = angles.map(Math.round);
  return `${primary < 0 ? "RAO" : "LAO"} ${Math.abs(primary)}° ${secondary < 0 ? "CAU" : "CRA"} ${Math.abs(secondary)}°`;
}

/** The largest of 1, 2, 5, 10, 20… that is at most `limit`. @param {number} limit */
export function roundStep(limit) {
  const decade = 10 ** Math.floor(Math.log10(limit));
  return Number((decade * ([5, 2].find((digit) => digit * decade <= limit) ?? 1)).toPrecision(1));
}
