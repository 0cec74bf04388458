// One of the three views: which slice it shows, and what the pointer and the keys do in it.

import { html, update } from "../common/dom.js";
import { button } from "../common/widgets.js";
import { distance, flatten, lift } from "./geometry.js";
import { listen } from "./input.js";
import { Loader } from "./loader.js";
import { Picture } from "./picture.js";
import { dragWindow } from "./window.js";

/** @import { Point } from "../map/types.js" */
/** @import { Flat, Plane } from "./geometry.js" */
/** @import { Shared, ViewMemory } from "./panes.js" */

const KEYS =
  "Arrows and Page Up and Down scroll, Shift and arrows move the cursor, Enter picks it, plus and minus zoom, 0 fits.";
const PAGE_SLICES = 10;
const ZOOM_STEP = 1.4;
/** Pixels within which a drag takes hold of a ruler's end. */
const GRIP = 8;

export class SliceView {
  #frame = 0;
  #heading = 0;
  /** @type {Flat | undefined} */
  #pointer;
  #isPlaced = false;

  /** @param {Plane} plane @param {ViewMemory} memory @param {Shared} shared */
  constructor(plane, memory, shared) {
    const { context, grid } = shared;
    const { signal } = context;
    this.plane = plane;
    this.memory = memory;
    this.shared = shared;
    this.camera = memory.camera;
    this.picture = new Picture(this);
    const label = `${plane.title} slice. ${KEYS}`;
    const role = { class: "slice-stage", tabindex: 0, role: "application", "aria-label": label };
    this.stage = html("div", role, ...this.picture.parts);
    const range = { type: "range", min: 0, max: grid.size[plane.normal] - 1, tabindex: -1 };
    this.scrollBar = html("input", { ...range, "aria-label": `${plane.title} slice number` });
    this.scrollBar.addEventListener("input", () => this.#scroll(this.scrollBar.valueAsNumber - this.#index));
    const title = `Enlarge the ${plane.name} view, or show all three`;
    const enlarge = button("", () => this.#enlarge(), { class: "enlarge", title, "aria-label": title });
    this.element = html("div", { class: "slice-view", "data-plane": plane.name }, this.stage, this.scrollBar, enlarge);
    this.element.style.setProperty("--plane", plane.colour);
    this.loader = new Loader(
      { job: context.job.id, plane, grid, signal },
      (slice, isWanted) => {
        memory.slice = slice;
        if (isWanted) update(this.element, { "aria-busy": false });
        this.redraw();
      },
      shared.fail,
    );
    this.#listen();
    const sizes = new ResizeObserver(() => this.#resize());
    sizes.observe(this.stage);
    signal.addEventListener("abort", () => sizes.disconnect());
  }

  /** Those that were drawn on the slice that is shown. */
  get rulers() {
    const { slice, rulers } = this.memory;
    const step = this.shared.grid.spacing[this.plane.normal];
    return rulers.filter(({ at }) => slice && Math.abs(at - slice.at) < step / 2);
  }

  get #index() {
    return this.shared.grid.index(this.plane.normal, this.shared.cursor()[this.plane.normal]);
  }

  /** Shows the slice through the cursor. A hidden view loads nothing. */
  refresh() {
    if (!this.#isPlaced) return;
    const { grid, settings } = this.shared;
    const { normal } = this.plane;
    const at = grid.snap(normal, this.shared.cursor()[normal]);
    const isLoading = this.loader.want({ at, reach: grid.reach(normal, settings.state.thickness) }, this.#heading);
    update(this.element, { "aria-busy": isLoading && "true" });
    this.scrollBar.valueAsNumber = this.#index;
    this.redraw();
  }

  revealCursor() {
    this.camera.reveal(flatten(this.plane, this.shared.cursor()));
  }

  /** Draws once before the next frame. */
  redraw() {
    if (this.#frame) return;
    this.#frame = requestAnimationFrame(() => {
      this.#frame = 0;
      const { slice } = this.memory;
      if (slice && this.#isPlaced && !this.shared.context.signal.aborted) this.picture.draw(slice);
    });
  }

  /** The pixel under the pointer, or else at the cursor. */
  probe() {
    const flat = this.#pointer ? this.camera.toPlane(this.#pointer) : flatten(this.plane, this.shared.cursor());
    return this.#pixelAt(flat);
  }

  /** @param {Flat} flat */
  #pixelAt(flat) {
    const { corner, pixel } = this.shared.grid.frame(this.plane);
    const [column, row] = flat.map((value, side) => Math.floor((value - corner[side]) / pixel[side]));
    return this.memory.slice?.pixel(column, row);
  }

  /** The point that the picture shows at a place, which in a slab is the brightest on its ray. @param {Flat} flat */
  #pointAt(flat) {
    const [{ slice }, pixel] = [this.memory, this.#pixelAt(flat)];
    return (
      slice && pixel && lift(this.plane, flat, slice.at + pixel.depth * this.shared.grid.spacing[this.plane.normal])
    );
  }

  #resize() {
    const { width, height } = this.stage.getBoundingClientRect();
    const wasPlaced = this.#isPlaced;
    this.#isPlaced = width > 0 && height > 0;
    if (!this.#isPlaced) return;
    Object.assign(this.camera, { width, height });
    if (!wasPlaced) this.revealCursor();
    this.refresh();
  }

  #listen() {
    const { camera, shared } = this;
    const { store, signal } = shared.context;
    /** @type {import("./input.js").SliceGestures} */
    const gestures = {
      scroll: (slices) => this.#scroll(slices),
      pan: (x, y) => {
        camera.pan(x, y);
        this.redraw();
      },
      zoom: (factor, place) => shared.zoom(factor, this, camera.toPlane(place)),
      drag: (start) =>
        shared.settings.state.measuring
          ? this.#measure(start)
          : (_, x, y) => store.set({ window: dragWindow(shared.window(), x, y) }),
      tap: (place) => {
        const [before, position] = [shared.cursor(), this.#pointAt(camera.toPlane(place))];
        if (!position) return;
        shared.moveCursor(position, this);
        return { confirm: () => store.set({ click: { position } }), undo: () => shared.moveCursor([...before], this) };
      },
      doubleTap: () => this.#enlarge(),
      hover: (place) => {
        this.#pointer = place;
        this.picture.showProbe();
      },
    };
    listen(this.stage, gestures, signal);
    this.stage.addEventListener("keydown", (event) => {
      const action = event.ctrlKey || event.metaKey || event.altKey ? undefined : this.#actionOf(event);
      if (!action) return;
      event.preventDefault();
      action();
    });
  }

  /** @param {KeyboardEvent} event @returns {(() => void) | undefined} */
  #actionOf({ key, shiftKey }) {
    const { plane, shared, memory } = this;
    const { across, down, normal } = plane;
    const cursor = flatten(plane, shared.cursor());
    /** @param {number} axis @param {number} sign */
    const arrow = (axis, sign) => () => (shiftKey ? this.#stepCursor(axis, sign) : this.#scroll(sign));
    const pick = () => {
      const position = this.#pointAt(cursor);
      if (!position) return;
      shared.moveCursor(position, this);
      shared.context.store.set({ click: { position } });
    };
    const lastRuler = this.rulers.at(-1);
    const removeRuler = () => {
      memory.rulers = memory.rulers.filter((ruler) => ruler !== lastRuler);
      this.redraw();
    };
    return {
      ArrowUp: arrow(down, -1),
      ArrowDown: arrow(down, 1),
      ArrowLeft: arrow(across, -1),
      ArrowRight: arrow(across, 1),
      PageUp: () => this.#scroll(-PAGE_SLICES),
      PageDown: () => this.#scroll(PAGE_SLICES),
      Home: () => this.#scroll(-shared.grid.size[normal]),
      End: () => this.#scroll(shared.grid.size[normal]),
      "+": () => shared.zoom(ZOOM_STEP, this, cursor),
      "=": () => shared.zoom(ZOOM_STEP, this, cursor),
      "-": () => shared.zoom(1 / ZOOM_STEP, this, cursor),
      0: shared.fit,
      Enter: pick,
      Delete: lastRuler && removeRuler,
      Backspace: lastRuler && removeRuler,
    }[key];
  }

  /** @param {number} slices */
  #scroll(slices) {
    if (slices === 0) return;
    this.#heading = Math.sign(slices);
    this.#stepCursor(this.plane.normal, slices);
    this.#heading = 0;
  }

  /** @param {number} axis @param {number} steps */
  #stepCursor(axis, steps) {
    /** @type {Point} */
    const cursor = [...this.shared.cursor()];
    cursor[axis] = this.shared.grid.step(axis, cursor[axis], steps);
    this.shared.moveCursor(cursor, axis === this.plane.normal ? this : undefined);
  }

  #enlarge() {
    const { settings } = this.shared;
    settings.set({ enlarged: settings.state.enlarged ? undefined : this.plane.name });
  }

  /** Starts a ruler, or takes hold of the end of one. @param {Flat} start @returns {(place: Flat) => void} */
  #measure(start) {
    const { camera, memory } = this;
    /** @param {Flat} end */
    const isHeld = (end) => distance(camera.toScreen(end), start) <= GRIP;
    let ends = this.rulers.find(({ ends }) => ends.some(isHeld))?.ends;
    const held = ends?.findIndex(isHeld) ?? 1;
    if (!ends) {
      ends = [camera.toPlane(start), camera.toPlane(start)];
      if (memory.slice) memory.rulers.push({ at: memory.slice.at, ends });
    }
    return (place) => {
      ends[held] = camera.toPlane(place);
      this.redraw();
    };
  }
}
