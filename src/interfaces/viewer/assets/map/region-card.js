// The box and the seeds of a new run, set from the cursor.

import { card } from "../common/card.js";
import { fill, html } from "../common/dom.js";
import { coordinates } from "../common/format.js";
import { button, hint } from "../common/widgets.js";
import { boxPath } from "./outlines.js";
import { runner } from "./rerun-card.js";

/** @import { Context, Point } from "./types.js" */

/** Two corners on one slice make no box. */
const MIN_SIDE_MM = 1;

/** @param {Context} context */
export function regionCard(context) {
  const { job, store } = context;
  const { run, keepEdits, problem } = runner(context);
  const { box, seed } = /** @type {{box?: number[] | null, seed?: Point[]}} */ (job.options);
  if (!store.state.corners) {
    const corners = /** @type {Point[]} */ (box ? [box.slice(0, 3), box.slice(3)] : []);
    store.set({ corners, seeds: seed ?? [] });
  }

  /** @param {(Point | undefined)[]} corners */
  const setCorners = ([first, second]) =>
    store.set({ corners: [first, second], highlight: first && second && { points: boxPath(first, second) } });
  /** @param {string} label @param {(cursor: Point) => void} take */
  const atCursor = (label, take) => {
    const element = button(label, () => store.state.cursor && take(store.state.cursor));
    store.watch(["cursor"], ({ cursor }) => (element.disabled = !cursor));
    return element;
  };
  const [boxNote, seedList] = [html("div"), html("div", { class: "entries" })];
  const start = button(
    "Run with this box and these seeds",
    () => {
      const { corners: [first, second] = [], seeds } = store.state;
      run({ box: first && second ? [...first, ...second] : null, seed: seeds });
    },
    { class: "primary" },
  );

  store.watch(["corners", "seeds"], ({ corners: [first, second] = [], seeds = [] }) => {
    const sides = first && second && first.map((value, axis) => Math.abs(value - second[axis]));
    const isBox = sides?.every((side) => side >= MIN_SIDE_MM);
    const text = !sides
      ? "Now move the cursor to the other corner."
      : isBox
        ? `Box of ${sides.map((side) => side.toFixed(0)).join(" × ")} mm`
        : "The box is flat. Move a corner in all three directions.";
    fill(boxNote, (first || second) && removable(text, "Remove the box", () => setCorners([])));
    fill(
      seedList,
      ...seeds.map((point, index) =>
        removable(`Seed ${index + 1} at ${coordinates(point)}`, `Remove seed ${index + 1}`, () =>
          store.set({ seeds: seeds.toSpliced(index, 1) }),
        ),
      ),
    );
    const isSame =
      String([first, second].flatMap((corner) => corner ?? [])) === String(box ?? []) &&
      String(seeds) === String(seed ?? []);
    start.disabled = isSame || (Boolean(first || second) && !isBox);
  });
  return card(
    "region-card",
    "Box and seeds",
    false,
    hint("Only the inside of a box is traced. Set its corners at the cursor."),
    html(
      "div",
      { class: "pair" },
      atCursor("First corner", (cursor) => setCorners([cursor, store.state.corners?.[1]])),
      atCursor("Opposite corner", (cursor) => setCorners([store.state.corners?.[0], cursor])),
    ),
    boxNote,
    hint("With seeds, only the vessels connected to them are kept."),
    atCursor("Add a seed at the cursor", (cursor) => store.set({ seeds: [...(store.state.seeds ?? []), cursor] })),
    seedList,
    keepEdits,
    start,
    problem,
  );
}

/** @param {string} text @param {string} label @param {() => void} remove */
function removable(text, label, remove) {
  return html(
    "div",
    { class: "removable" },
    html("span", {}, text),
    button("×", remove, { class: "quiet", "aria-label": label, title: label }),
  );
}
