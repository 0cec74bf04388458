// A picture with a camera and its controls.

import { fill, html } from "./dom.js";
import { button } from "./widgets.js";
import { Camera } from "./camera.js";
import { roundStep } from "./format.js";
import { listen } from "./gestures.js";

/** @import { Letters, Point } from "./camera.js" */

/**
 * @typedef {object} Picture
 * @property {string} name
 * @property {string} title
 * @property {Point[]} points What the camera fits into the pane
 * @property {number} margin Millimetres around those points
 * @property {Element} layer The vessels
 * @property {(camera: Camera) => void} draw
 * @property {Element[]} tools
 * @property {Letters} [letters] Only for a picture that cannot be turned
 * @property {string} [keys] Help on keys other than the camera's
 */

const SIDES = /** @type {const} */ (["left", "right", "top", "bottom"]);
const KEYS = "Arrows move, plus and minus zoom, 0 fits.";
const ZOOM_STEP = 1.4;
const DEGREES_PER_PIXEL = 0.4;

export class Pane {
  camera = new Camera();
  #letters = SIDES.map((side) => html("span", { class: `letter ${side}` }));
  #ruler = html("span", { class: "ruler" });
  #angles = html("output", { class: "angles", "aria-live": "off" });
  #frame = 0;
  placed = false;
  /** The camera as the user left it. Without one, the picture is fitted. @type {string | undefined} */
  saved;
  /** The camera of the pane that this one replaces, to start with. @type {string | undefined} */
  inherited;
  /** What a pane does beyond moving its camera. @type {Partial<import("./gestures.js").Gestures>} */
  gestures = {};
  /** By the key's name in lower case. @type {Record<string, () => void>} */
  keys = {};

  /** @param {Picture} picture @param {AbortSignal} signal */
  constructor(picture, signal) {
    this.picture = picture;
    this.signal = signal;
    this.stage = html(
      "div",
      {
        class: "stage",
        tabindex: 0,
        role: "application",
        "aria-label": `${picture.title}. ${KEYS} ${picture.keys ?? ""}`,
      },
      picture.layer,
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
    signal.addEventListener("abort", () => sizes.disconnect());
  }

  /** Call after moving the camera. */
  moved() {
    this.saved = this.camera.save();
    this.redraw();
  }

  /** Adds the camera's angles and the standard views to the tools. */
  offerViews() {
    /** @param {string} label @param {number} primary */
    const preset = (label, primary) =>
      button(label, () => {
        this.camera.turnTo(primary, 0);
        this.moved();
      });
    this.element.querySelector("header")?.append(this.#angles, preset("AP", 0), preset("Lateral", 90));
  }

  draw() {
    const { camera, picture } = this;
    picture.draw(camera);
    const letters = picture.letters ?? camera.letters;
    SIDES.forEach((side, index) => fill(this.#letters[index], letters[side]));
    fill(this.#angles, camera.label);
    const length = roundStep(100 / camera.scale);
    fill(this.#ruler, `${length} mm`).style.width = `${length * camera.scale}px`;
  }

  /** Draws once before the next frame; nothing is drawn while nothing changes. */
  redraw() {
    if (this.#frame) return;
    this.#frame = requestAnimationFrame(() => {
      this.#frame = 0;
      if (this.placed && !this.signal.aborted) this.draw();
    });
  }

  #resize() {
    const { camera, stage } = this;
    if (stage.clientWidth === 0 || stage.clientHeight === 0) return;
    [camera.width, camera.height] = [stage.clientWidth, stage.clientHeight];
    const { saved } = this;
    const start = this.inherited ?? saved;
    if (this.placed ? !saved : !(start && camera.restore(start))) this.#fit();
    this.placed = true;
    // At once, or a frame would show the picture at the wrong size.
    this.draw();
  }

  #fit() {
    this.camera.fit(this.picture.points, this.picture.margin);
  }

  #listen() {
    listen(this.stage, {
      drag: (x, y, sliding) => this.#drag(x, y, sliding),
      zoom: (factor, x, y) => {
        this.camera.zoom(factor, x, y);
        this.moved();
      },
      tap: (x, y, reach) => this.gestures.tap?.(x, y, reach),
      hover: (x, y, reach) => this.gestures.hover?.(x, y, reach),
      leave: () => this.gestures.leave?.(),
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
      ...this.keys,
    };
    const action = actions[key.toLowerCase()];
    action?.();
    return action !== undefined;
  }
}
