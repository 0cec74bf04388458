// What the map and the model share: picking, and the marks that link the two.

import { Pane } from "../common/pane.js";
import { Overlay } from "./overlay.js";
import { setTarget } from "./state.js";

/** @import { Picture } from "../common/pane.js" */
/** @import { Context } from "./types.js" */

const KEYS = "Enter picks the vessel in the middle, N and P step through the branches.";

export class TreePane extends Pane {
  /** The node that the picture itself shows at a pixel. @type {((x: number, y: number) => number | undefined) | undefined} */
  nodeAt;

  /** `picture.points` says where each node is. @param {Context} context @param {Omit<Picture, "margin"> & {name: "map" | "model"}} picture */
  constructor(context, picture) {
    const { tree, store, signal } = context;
    super({ ...picture, margin: tree.nodes[0].radius, keys: KEYS }, signal);
    this.context = context;
    this.saved = store.state[picture.name];
    this.overlay = new Overlay(context, this.camera, picture.points);
    picture.layer.after(this.overlay.element);
    /** @type {Partial<import("../common/gestures.js").Gestures>} */
    this.gestures = {
      tap: (x, y, reach) => this.#choose(x, y, reach),
      hover: (x, y, reach) => store.set({ hover: this.#pick(x, y, reach) }),
      leave: () => store.set({ hover: undefined }),
    };
    this.keys = {
      enter: () => this.#choose(this.camera.width / 2, this.camera.height / 2, Infinity),
      escape: () => setTarget(store, undefined),
      n: () => this.#step(1),
      p: () => this.#step(-1),
    };
    store.watch(["route", "territory", "to", "from", "at", "downstream"], () => this.overlay.drawMarks());
    store.watch(["hover"], () => this.overlay.drawPointer(this.stage.matches(":hover")));
    store.watch(["to"], ({ to }) => this.placed && to !== undefined && this.#reveal(to));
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
    this.overlay.drawPointer(false);
  }

  /** @param {number} node */
  #reveal(node) {
    const { camera } = this;
    const [x, y] = camera.project(this.picture.points[node]);
    if (x >= 0 && y >= 0 && x <= camera.width && y <= camera.height) return;
    camera.centre = this.picture.points[node];
    this.moved();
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
