// Figures as the page writes them.

/** @param {number} value */
export const millimetres = (value) => `${value.toFixed(1)} mm`;

/** @param {number} value */
export const degrees = (value) => `${Math.round(value)}°`;

/** @param {number} value */
export const percent = (value) => `${Math.round(value)} %`;

/** The largest of 1, 2, 5, 10, 20… that is at most `limit`. @param {number} limit */
export function roundStep(limit) {
  const decade = 10 ** Math.floor(Math.log10(limit));
  return Number((decade * ([5, 2].find((digit) => digit * decade <= limit) ?? 1)).toPrecision(1));
}
