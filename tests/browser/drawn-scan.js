// A small subtracted angiogram with known faults. Every vessel lies in one coronal plane.

const VOXEL = 0.5;
const SIZES = [136, 56, 132];
const [BRIGHT, FAINT, NOISE] = [1000, 80, 12];
const PLANE = 14;

export const SIDES = SIZES.map((count) => count * VOXEL);
export const MIDDLE = SIDES.map((side) => (side - VOXEL) / 2);

/** A position in that plane. */
export const at = (x, z) => [x, PLANE, z];

/** A false bridge ties a vein to the artery beside it. */
export const BRIDGE = at(52, 48);
export const VEIN = at(59, 25);
/** In a branch that is too faint to be traced. */
export const FAINT_BRANCH = at(10, 51);
/** A bulge that is too shallow to be listed. */
export const DOME = at(30.1, 11);
/** In a vessel that the tracer joins to the artery across a faint stretch, which it lists for review. */
export const FRAGMENT = at(27, 52);
export const [LEFT_ARM, RIGHT_ARM] = [at(45, 56), at(18, 56)];
export const EMPTY = at(8, 10);

/** From, to, radius and intensity. */
const TUBES = [
  [at(32, -2), at(32, 22), 2.2, BRIGHT],
  [at(32, 22), at(18, 34), 1.5, BRIGHT],
  [at(18, 34), at(18, 62), 1.3, BRIGHT],
  [at(32, 22), at(45, 34), 1.5, BRIGHT],
  [at(45, 34), at(45, 62), 1.3, BRIGHT],
  [at(59, 12), at(59, 62), 1.3, BRIGHT],
  [at(45, 48), at(59, 48), 0.9, BRIGHT],
  [at(18, 46), at(3, 55.4), 0.9, FAINT],
  [at(23, 52), at(31, 52), 0.8, BRIGHT],
  [at(18, 52), at(23, 52), 0.8, FAINT / 2],
  // A tree of its own, which the review lists too.
  [at(44, 6), at(52, 6), 0.7, BRIGHT],
  [DOME, DOME, 2.2, BRIGHT],
];

function share(point, [from, to, radius]) {
  const [axis, offset] = [to, point].map((end) => end.map((value, k) => value - from[k]));
  const along = axis.reduce((sum, value, k) => sum + value * offset[k], 0) / (Math.hypot(...axis) ** 2 || 1);
  const foot = Math.min(1, Math.max(0, along));
  const distance = Math.hypot(...offset.map((value, k) => value - foot * axis[k]));
  return Math.min(1, Math.max(0, 0.5 + (radius - distance) / (1.5 * VOXEL)));
}

function nrrd(name, valueAt) {
  const [columns, rows, slices] = SIZES;
  const values = Int16Array.from({ length: columns * rows * slices }, (_, index) => {
    const voxel = [index % columns, Math.floor(index / columns) % rows, Math.floor(index / columns / rows)];
    return valueAt(voxel.map((count) => count * VOXEL));
  });
  const header = `NRRD0004\ntype: short\ndimension: 3\nsizes: ${SIZES.join(" ")}\nendian: little\nencoding: raw
space: LPS\nspace directions: (${VOXEL},0,0) (0,${VOXEL},0) (0,0,${VOXEL})\nspace origin: (0,0,0)\n\n`;
  const buffer = Buffer.concat([Buffer.from(header), Buffer.from(values.buffer)]);
  return { name, mimeType: "application/octet-stream", buffer };
}

const isNearPlane = (point) => Math.abs(point[1] - PLANE) < 4;

export function drawScan() {
  let seed = 1;
  const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647 - 0.5;
  return nrrd("drawn.nrrd", (point) => {
    const vessel = isNearPlane(point) ? Math.max(...TUBES.map((tube) => tube[3] * share(point, tube))) : 0;
    return vessel + 2 * NOISE * (random() + random() + random());
  });
}

/** The artery alone: its trunk and two arms. */
export function drawMask() {
  const artery = TUBES.slice(0, 5);
  return nrrd("artery.nrrd", (point) => Number(isNearPlane(point) && artery.some((tube) => share(point, tube) > 0.5)));
}
