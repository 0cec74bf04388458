// What the map and the model share: a camera, its controls, picking, and the marks that link the two.

import { fill, html } from "../common/dom.js";
import { button } from "../common/widgets.js";
import { Camera } from "./camera.js";
import { roundStep } from "./format.js";
import { listen } from "./gestures.js";
import { Overlay } from "./overlay.js";
import { setTarget } from "./state.js";

/** @import { Context, Letters, Point } from "./types.js" */

/**
 * @typedef {object} Picture
 * @property {"map" | "model"} name
 * @property {string} title
 * @property {Point[]} points Where each node is
 * @property {Element} layer The vessels
 * @property {(camera: Camera) => void} draw
 * @property {Element[]} tools
 * @property {Letters} [letters] Only for a picture that cannot be turned
 */

const SIDES = /** @type {const} */ (["left", "right", "top", "bottom"]);
const KEYS =
  "Arrows move, plus and minus zoom, 0 fits, Enter picks the vessel in the middle, N and P step through the branches.";
const ZOOM_STEP = 1.4;
const DEGREES_PER_PIXEL = 0.4;

export class Pane {
  camera = new Camera();
  #letters = SIDES.map((side) => html("span", { class: `letter ${side}` }));
  #ruler = html("span", { class: "ruler" });
  #frame = 0;
  #placed = false;

  /** @param {Context} context @param {Picture} picture */
  constructor(context, picture) {
    this.context = context;
    this.picture = picture;
    this.overlay = new Overlay(context, this.camera, picture.points);
    this.stage = html(
      "div",
      { class: "stage", tabindex: 0, role: "application", "aria-label": `${picture.title}. ${KEYS}` },
      picture.layer,
      this.overlay.element,
      ...this.#letters,
      this.#ruler,
    );
    /** @param {string} sign @param {string} title @param {string} key */
    const tool = (sign, title, key) => button(sign, () => this.#press(key, false), { title, "aria-label": title });
    this.element = html(
      "section",
      { class: "pane", id: `${picture.name}-pane` },
      html("header", {}, html("h2", {}, picture.title), ...picture.tools),
      this.stage,
      html(
        "div",
        { class: "zoom" },
        tool("+", "Zoom in", "+"),
        tool("−", "Zoom out", "-"),
        tool("Fit", "Fit to the pane", "0"),
      ),
    );
    this.#listen();
    const sizes = new ResizeObserver(() => this.#resize());
    sizes.observe(this.stage);
    context.signal.addEventListener("abort", () => sizes.disconnect());
    context.store.watch(["route", "territory", "to", "from", "at", "downstream"], () => this.overlay.drawMarks());
    context.store.watch(["hover"], () => this.overlay.drawPointer(this.stage.matches(":hover")));
    context.store.watch(["to"], ({ to }) => this.#placed && to !== undefined && this.#reveal(to));
  }

  /** Call after moving the camera. */
  moved() {
    this.context.store.set({ [this.picture.name]: this.camera.save() });
    this.redraw();
  }

  /** Draws once before the next frame; nothing is drawn while nothing changes. */
  redraw() {
    if (this.#frame) return;
    this.#frame = requestAnimationFrame(() => {
      this.#frame = 0;
      const { camera, picture } = this;
      if (!this.#placed || this.context.signal.aborted) return;
      picture.draw(camera);
      this.overlay.drawMarks();
      this.overlay.drawPointer(false);
      const letters = picture.letters ?? camera.letters;
      SIDES.forEach((side, index) => fill(this.#letters[index], letters[side]));
      const length = roundStep(100 / camera.scale);
      fill(this.#ruler, `${length} mm`).style.width = `${length * camera.scale}px`;
    });
  }

  #resize() {
    const { camera, stage } = this;
    if (stage.clientWidth === 0 || stage.clientHeight === 0) return;
    [camera.width, camera.height] = [stage.clientWidth, stage.clientHeight];
    const saved = this.context.store.state[this.picture.name];
    if (!saved || (!this.#placed && !camera.restore(saved))) this.#fit();
    this.#placed = true;
    this.redraw();
  }

  #fit() {
    this.camera.fit(this.picture.points, this.context.tree.nodes[0].radius);
  }

  /** @param {number} node */
  #reveal(node) {
    const { camera } = this;
    const [x, y] = camera.project(this.picture.points[node]);
    if (x >= 0 && y >= 0 && x <= camera.width && y <= camera.height) return;
    camera.centre = this.picture.points[node];
    this.moved();
  }

  #listen() {
    const { store } = this.context;
    listen(this.stage, {
      drag: (x, y, sliding) => this.#drag(x, y, sliding),
      zoom: (factor, x, y) => {
        this.camera.zoom(factor, x, y);
        this.moved();
      },
      tap: (x, y, reach) => this.#choose(x, y, reach),
      hover: (x, y, reach) => store.set({ hover: this.#pick(x, y, reach) }),
      leave: () => store.set({ hover: undefined }),
    });
    this.stage.addEventListener("keydown", (event) => {
      if (!event.ctrlKey && !event.metaKey && !event.altKey && this.#press(event.key, event.shiftKey))
        event.preventDefault();
    });
  }

  /** @param {number} x @param {number} y @param {boolean} sliding */
  #drag(x, y, sliding) {
    const { camera } = this;
    if (sliding || this.picture.letters) camera.pan(x, y);
    else camera.turnTo(camera.primary - x * DEGREES_PER_PIXEL, camera.secondary + y * DEGREES_PER_PIXEL);
    this.moved();
  }

  /** Says whether the key has a meaning here. @param {string} key @param {boolean} shift */
  #press(key, shift) {
    const { camera } = this;
    /** @param {number} factor */
    const zoom = (factor) => {
      camera.zoom(factor);
      this.moved();
    };
    /** @type {Record<string, () => void>} */
    const actions = {
      arrowleft: () => this.#drag(25, 0, shift),
      arrowright: () => this.#drag(-25, 0, shift),
      arrowup: () => this.#drag(0, 25, shift),
      arrowdown: () => this.#drag(0, -25, shift),
      "+": () => zoom(ZOOM_STEP),
      "=": () => zoom(ZOOM_STEP),
      "-": () => zoom(1 / ZOOM_STEP),
      0: () => {
        this.#fit();
        this.moved();
      },
      enter: () => this.#choose(camera.width / 2, camera.height / 2, Infinity),
      escape: () => setTarget(this.context.store, undefined),
      n: () => this.#step(1),
      p: () => this.#step(-1),
    };
    const action = actions[key.toLowerCase()];
    action?.();
    return action !== undefined;
  }

  /** Moves the target to the end of the next or the previous branch. @param {number} step */
  #step(step) {
    const { tree, store } = this.context;
    const current = tree.branchOf[store.state.to ?? -1]?.id;
    const branch = tree.branches.at(current === undefined ? 0 : (current + step) % tree.branches.length);
    setTarget(store, branch?.nodes.at(-1));
  }

  /** @param {number} x @param {number} y @param {number} reach */
  #choose(x, y, reach) {
    const node = this.#pick(x, y, reach);
    if (node !== undefined) setTarget(this.context.store, node);
  }

  /**
   * The node at a pixel: of the front vessel there, or else of the nearest within reach.
   * @param {number} x @param {number} y @param {number} reach
   */
  #pick(x, y, reach) {
    const near = [];
    for (const { id, radius } of this.context.tree.nodes) {
      const [nodeX, nodeY, depth] = this.camera.project(this.picture.points[id]);
      const distance = Math.hypot(nodeX - x, nodeY - y);
      const gap = distance - radius * this.camera.scale;
      if (gap <= reach) near.push({ id, distance, gap, front: depth + 2 * radius, depth });
    }
    const covering = near.filter(({ gap }) => gap <= 0);
    const foremost = covering.reduce((most, { depth }) => Math.max(most, depth), -Infinity);
    const visible = covering.filter(({ front }) => front >= foremost).sort((a, b) => a.distance - b.distance);
    return (visible[0] ?? near.sort((a, b) => a.gap - b.gap)[0])?.id;
  }
}
