// The canvas of one view, and the text in its corners.

import { fill, html, update } from "../common/dom.js";
import { millimetres, roundStep } from "../common/format.js";
import { coordinate, distance } from "./geometry.js";
import { drawCentrelines, drawCrosshair, drawHighlight, drawOutline, drawRuler } from "./overlays.js";
import { intensityText } from "./window.js";

/** @import { Slice, GreyWindow } from "./slice.js" */
/** @import { SliceView } from "./view.js" */

const SCALE_BAR_PIXELS = 70;

/** @param {HTMLCanvasElement} canvas */
const penOf = (canvas) => /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d", { alpha: false }));

export class Picture {
  #canvas = html("canvas");
  /** The slice after windowing, with one pixel for each sample. */
  #grey = html("canvas");
  /** @type {{slice: Slice, image: ImageData} & GreyWindow | undefined} */
  #painted;
  #position = html("span", { class: "position" });
  #slab = html("span", { class: "thickness" });
  #probe = html("span", { class: "probe" });
  #window = html("span", { class: "grey-window" });
  #scaleBar = html("span", { class: "scale-bar" });

  /** @param {SliceView} view */
  constructor(view) {
    this.view = view;
    this.parts = [
      this.#canvas,
      ...Object.entries(view.plane.letters).map(([side, letter]) => html("span", { class: `side ${side}` }, letter)),
      html("div", { class: "corner where" }, html("strong", {}, view.plane.title), this.#position, this.#slab),
      html("div", { class: "corner values" }, this.#probe, this.#window),
      this.#scaleBar,
    ];
  }

  /** @param {Slice} slice */
  draw(slice) {
    const { plane, camera, shared, rulers } = this.view;
    const { grid, settings, context } = shared;
    const { highlight } = context.store.state;
    const scene = { pen: this.#drawGrey(slice), camera, plane, grid, slice };
    // A slice that is kept from before an edit has the earlier lumen.
    if (settings.state.outline && slice.job === context.job.id) drawOutline(scene);
    if (settings.state.centrelines) drawCentrelines(scene, context.tree.nodes);
    if (highlight) drawHighlight(scene, highlight.points);
    if (settings.state.crosshair) drawCrosshair(scene, shared.cursor(), settings.state.thickness);
    for (const { ends } of rulers) drawRuler(scene, ends);

    const { normal } = plane;
    const { level, width } = shared.window();
    const length = roundStep(SCALE_BAR_PIXELS / camera.scale);
    const lengths = rulers.map(({ ends }) => millimetres(distance(ends[0], ends[1]))).join(", ");
    fill(this.#position, coordinate(normal, slice.at));
    fill(this.#slab, slice.reach > 0 && `MIP ${millimetres(grid.thickness(normal, slice.reach))}`);
    fill(this.#window, `W ${intensityText(width, width)} L ${intensityText(level, width)}`);
    fill(this.#scaleBar, `${length} mm`).style.width = `${length * camera.scale}px`;
    update(this.#canvas, { role: "img", "aria-label": lengths ? `Measured: ${lengths}` : `${plane.title} slice` });
    this.showProbe();
  }

  /** The intensity under the pointer, or else at the cursor. */
  showProbe() {
    const pixel = this.view.probe();
    const text = pixel && intensityText(pixel.intensity, this.view.shared.grid.window.width);
    fill(this.#probe, text, pixel?.inLumen && " · lumen");
  }

  /** Returns a pen that draws in the view's pixels. @param {Slice} slice */
  #drawGrey(slice) {
    const { camera, plane, shared } = this.view;
    const canvas = this.#canvas;
    const [width, height] = [camera.width, camera.height].map((side) => Math.round(side * devicePixelRatio));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    const pen = penOf(canvas);
    pen.setTransform(width / camera.width, 0, 0, height / camera.height, 0, 0);
    pen.fillStyle = "#000";
    pen.fillRect(0, 0, camera.width, camera.height);
    this.#applyWindow(slice, shared.window());
    const { corner, pixel, sides } = shared.grid.frame(plane);
    // Bilinear shrinking skips samples, and with them thin vessels.
    pen.imageSmoothingQuality = Math.min(...pixel) * camera.scale * devicePixelRatio < 1 ? "medium" : "low";
    const [left, top] = camera.toScreen([corner[0], corner[1]]);
    pen.drawImage(this.#grey, left, top, sides[0] * camera.scale, sides[1] * camera.scale);
    return pen;
  }

  /** @param {Slice} slice @param {GreyWindow} window */
  #applyWindow(slice, window) {
    const before = this.#painted;
    if (before?.slice === slice && before.level === window.level && before.width === window.width) return;
    if (!before) Object.assign(this.#grey, { width: slice.columns, height: slice.rows });
    const image = before?.image ?? new ImageData(slice.columns, slice.rows);
    slice.paint(image, window);
    penOf(this.#grey).putImageData(image, 0, 0);
    this.#painted = { slice, image, ...window };
  }
}
