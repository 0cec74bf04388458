// What the map and the model share: picking, and the marks that link the two.

import { Pane } from "../common/pane.js";
import { extentOf } from "../slices/geometry.js";
import { MARKED, Overlay } from "./overlay.js";
import { cursorAt, setTarget } from "./state.js";

/** @import { Picture } from "../common/pane.js" */
/** @import { Context, Point } from "./types.js" */

const KEYS = "Enter picks the vessel in the middle, N and P step through the branches.";
/** The least that a pane shows around a place under review: in millimetres, and in sizes of the tree and of the place. */
const CLOSE_UP = { minMm: 40, ofTree: 0.4, ofPlace: 2 };

export class TreePane extends Pane {
  /** The node that the picture itself shows at a pixel. @type {((x: number, y: number) => number | undefined) | undefined} */
  nodeAt;
  /** The middle of the lumen that it shows there. @type {((x: number, y: number) => Point | undefined) | undefined} */
  insideAt;
  /** Takes a click while an edit tool is chosen. @type {((click: import("./tools.js").Click) => void) | undefined} */
  useTool;

  /** `picture.points` says where each node is. @param {Context} context @param {Omit<Picture, "margin"> & {name: "map" | "model"}} picture */
  constructor(context, picture) {
    const { tree, store, signal } = context;
    super({ ...picture, margin: tree.nodes[0].radius, keys: KEYS }, signal);
    this.context = context;
    this.saved = store.state[picture.name];
    this.overlay = new Overlay(context, this.camera, picture);
    picture.layer.after(this.overlay.element);
    /** @type {Partial<import("../common/gestures.js").Gestures>} */
    this.gestures = {
      tap: (x, y, reach) => this.#choose(x, y, reach),
      hover: (x, y, reach) => store.set({ hover: this.#pick(x, y, reach) }),
      leave: () => store.set({ hover: undefined }),
    };
    this.keys = {
      enter: () => this.#choose(this.camera.width / 2, this.camera.height / 2, Infinity),
      escape: () => store.state.tool || setTarget(context, undefined),
      n: () => this.#step(1),
      p: () => this.#step(-1),
    };
    store.watch(MARKED, () => this.placed && this.overlay.drawMarks());
    store.watch(["cursor", "to"], () => this.placed && this.#showCursor());
    store.watch(["step"], ({ step }) => this.placed && step && !step.settled && this.#closeIn());
    store.watch(["hover"], () => this.overlay.drawPointer(this.stage.matches(":hover")));
  }

  /** @override */
  moved() {
    super.moved();
    this.context.store.set({ [this.picture.name]: this.saved });
  }

  /** @override */
  draw() {
    super.draw();
    this.overlay.drawMarks();
    this.overlay.drawCursor();
    this.overlay.drawPointer(false);
  }

  /** Draws the cursor, and brings it into the pane. */
  #showCursor() {
    const { camera, overlay } = this;
    overlay.drawCursor();
    // The cursor may go anywhere in the slices, and only a vessel or a place under review is worth following.
    const { near, highlight } = this.context.store.state;
    const point = (near !== undefined || highlight) && overlay.cursor;
    if (!point) return;
    const [x, y] = camera.project(point);
    if (x >= 0 && y >= 0 && x <= camera.width && y <= camera.height) return;
    camera.centre = point;
    this.moved();
  }

  /** Goes close to the place under review. */
  #closeIn() {
    const { camera, overlay, context } = this;
    if (!overlay.cursor) return;
    const whole = extentOf(context.tree.nodes.map(({ position }) => position)).side;
    const place = extentOf(context.store.state.highlight?.points ?? [overlay.cursor]).side;
    camera.centre = overlay.cursor;
    camera.span = Math.max(CLOSE_UP.minMm, CLOSE_UP.ofTree * whole, CLOSE_UP.ofPlace * place);
    this.moved();
  }

  /** Moves the target to the end of the next or the previous branch. @param {number} step */
  #step(step) {
    const { tree, store } = this.context;
    const current = tree.branchOf[store.state.to ?? -1]?.id;
    const branch = tree.branches.at(current === undefined ? 0 : (current + step) % tree.branches.length);
    setTarget(this.context, branch?.nodes.at(-1));
  }

  /** @param {number} x @param {number} y @param {number} reach */
  #choose(x, y, reach) {
    const node = this.#pick(x, y, reach);
    const { context } = this;
    const { tool, task } = context.store.state;
    if (tool) this.useTool?.({ node, inside: this.insideAt?.(x, y), piece: this.overlay.pieceAt(x, y, reach) });
    else if (node === undefined) return;
    else if (task === "check") context.store.set(cursorAt(context, node));
    else setTarget(context, node);
  }

  /**
   * The node at a pixel: of the front vessel there, or else of the nearest within reach.
   * @param {number} x @param {number} y @param {number} reach
   */
  #pick(x, y, reach) {
    const shown = this.nodeAt?.(x, y);
    if (shown !== undefined) return shown;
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
