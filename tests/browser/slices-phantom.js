// A scan that is symmetric in no direction, on any grid. Positions are LPS millimetres from the middle of the scan.

export const MIDDLE = [-20, 35, 110];
export const BACKGROUND = 40;
export const LUMEN = 440;
/** Faint balls, which are no vessels: one left, anterior and superior, and one right, anterior and inferior. */
export const BALLS = [
  { centre: [9, -6, 12], radius: 3, intensity: 100 },
  { centre: [-8, -6, -10], radius: 3, intensity: -20 },
];
/** A trunk along z, and a branch to the right and posterior. */
export const VESSELS = [
  { from: [0, 2, -40], to: [0, 2, 14], radius: 2.2 },
  { from: [0, 2, -2], to: [-10, 8, 10], radius: 1.4 },
];

const SIZE = [72, 60, 48];
const SPACING = [0.5, 0.6, 0.9];
const WALL_MM = 0.6;
const BALL_EDGE_MM = 2;

const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const minus = (a, b) => a.map((value, axis) => value - b[axis]);
export const inPatient = (offset) => offset.map((value, axis) => value + MIDDLE[axis]);

/** How far a point lies outside a vessel's wall. */
export function beyondWall(point, { from, to, radius }) {
  const [line, offset] = [minus(to, from), minus(point, from)];
  const share = Math.min(1, Math.max(0, dot(offset, line) / dot(line, line)));
  return Math.hypot(...offset.map((value, axis) => value - share * line[axis])) - radius;
}

/** Blurs an edge, as a scanner does. `beyond` is in widths of the blur. */
const blend = (inside, beyond) => BACKGROUND + (inside - BACKGROUND) * Math.min(1, Math.max(0, 0.5 - beyond));

function intensity(point) {
  const ball = BALLS.find(({ centre, radius }) => Math.hypot(...minus(point, centre)) < radius + BALL_EDGE_MM / 2);
  if (ball) return blend(ball.intensity, (Math.hypot(...minus(point, ball.centre)) - ball.radius) / BALL_EDGE_MM);
  const beyond = Math.min(...VESSELS.map((vessel) => beyondWall(point, vessel)));
  return blend(LUMEN, beyond / WALL_MM);
}

/** The directions of the voxel axes: against the patient's, or left-handed and turned about two axes. */
function directions(isOblique) {
  const [turn, tilt] = isOblique ? [0.5, 0.35] : [Math.PI, 0];
  const [c, s, ct, st] = [Math.cos(turn), Math.sin(turn), Math.cos(tilt), Math.sin(tilt)];
  return [
    [c, s * ct, s * st],
    [-s, c * ct, c * st],
    [0, st, -ct],
  ];
}

export function phantomNrrd(isOblique) {
  const axes = directions(isOblique).map((direction, axis) => direction.map((part) => part * SPACING[axis]));
  const offsetOf = (voxel) =>
    [0, 1, 2].map((part) =>
      voxel.reduce((sum, index, axis) => sum + (index - (SIZE[axis] - 1) / 2) * axes[axis][part], 0),
    );
  const voxels = Int16Array.from({ length: SIZE[0] * SIZE[1] * SIZE[2] }, (_, index) => {
    const row = Math.floor(index / SIZE[0]);
    return Math.round(intensity(offsetOf([index % SIZE[0], row % SIZE[1], Math.floor(row / SIZE[1])])));
  });
  const header = [
    "NRRD0004\ntype: short\ndimension: 3\nspace: left-posterior-superior\nendian: little\nencoding: raw",
    `sizes: ${SIZE.join(" ")}`,
    `space directions: ${axes.map((axis) => `(${axis})`).join(" ")}`,
    `space origin: (${inPatient(offsetOf([0, 0, 0]))})\n\n`,
  ];
  return new Blob([header.join("\n"), voxels]);
}
