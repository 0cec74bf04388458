// Turns clicks in the slices, the map and the model into edits.

import { distance } from "../common/camera.js";
import { reviewItems } from "./review-items.js";

/** @import { Context, Edit, Point } from "./types.js" */
/**
 * What was under a click.
 * @typedef {object} Click
 * @property {Point} [position] In a slice
 * @property {number} [node] On the map or the model
 * @property {Point} [inside] The middle of the lumen, on the model
 * @property {Point} [piece] A point of a piece that was left out, on the model
 */

/** @type {Record<Edit["action"], {label: string, prompt: string, needsScan?: boolean}>} */
export const TOOLS = {
  remove: { label: "Remove", prompt: "Click a branch to see what would go with it." },
  cut: { label: "Cut", prompt: "Click a vessel where it should be parted." },
  add: { label: "Add", prompt: "Click in the missing vessel on a slice, or on a grey piece in 3D.", needsScan: true },
  connect: { label: "Connect", prompt: "Click the first of the two vessels.", needsScan: true },
  aneurysm: { label: "Measure sac", prompt: "Click in the dome of the sac." },
  dismiss: { label: "Dismiss", prompt: "Click a finding, or a place to check, to take it off the list." },
};
/** A click may miss what it means by this much, as in the service. */
const MAX_MISS_MM = 5;

export class Tools {
  #context;
  #editor;
  #showSlices;

  /** @param {Context} context @param {import("./editor.js").Editor} editor @param {() => void} showSlices */
  constructor(context, editor, showSlices) {
    this.#context = context;
    this.#editor = editor;
    this.#showSlices = showSlices;
    const { tree, store } = context;
    store.watch(["click"], ({ click }) => click && this.use(click));
    store.watch(["tool", "pending", "hover"], ({ tool, pending, hover, removal }) => {
      const first = tool !== "remove" ? undefined : pending ? this.#branchAt(pending) : tree.branchOf[hover ?? -1];
      if (first !== removal?.[0]) store.set({ removal: first && tree.downstream(first) });
    });
  }

  /** @param {Edit["action"] | undefined} tool */
  choose(tool) {
    const { store } = this.#context;
    if (store.state.tool === "remove" && store.state.pending) store.set({ highlight: undefined });
    store.set({ tool, pending: undefined, notice: undefined });
    if (tool && TOOLS[tool].needsScan) this.#showSlices();
  }

  /** @param {Click} click */
  use(click) {
    const { store, tree } = this.#context;
    const { tool, pending, busy } = store.state;
    const at = tool && !busy && this.#positionOf(tool, click);
    if (!tool || !at) return;
    store.set({ notice: undefined, ...(!click.position && { cursor: [...at] }) });
    if (tool === "dismiss") return this.#dismiss(at);
    if (tool === "connect")
      return pending ? this.#editor.apply([{ action: tool, at: pending, to: at }]) : store.set({ pending: at });
    if (tool !== "remove") return this.#editor.apply([{ action: tool, at }]);
    const branch = this.#branchAt(at);
    store.set({
      pending: branch && at,
      highlight: branch && { points: branch.nodes.map((id) => tree.nodes[id].position) },
    });
    if (!branch) this.#refuse("No traced vessel is near that point.");
  }

  /** Removes the branch that was clicked. */
  confirm() {
    const { tool, pending } = this.#context.store.state;
    if (tool === "remove" && pending) this.#editor.apply([{ action: tool, at: pending }]);
  }

  /** @param {Edit["action"]} tool @param {Click} click @returns {Point | undefined} */
  #positionOf(tool, { position, node, inside, piece }) {
    const { tree } = this.#context;
    const onTree =
      node === undefined
        ? undefined
        : tool === "remove" || tool === "cut"
          ? tree.besideNode(node)
          : tree.nodes[node].position;
    const meant =
      position ??
      (tool === "add"
        ? piece
        : tool === "aneurysm"
          ? (inside ?? onTree)
          : tool === "connect"
            ? (onTree ?? piece)
            : onTree);
    // The results have four decimals.
    return /** @type {Point | undefined} */ (meant?.map((value) => Number(value.toFixed(4))));
  }

  /** @param {Point} position */
  #branchAt(position) {
    const { tree } = this.#context;
    const edge = tree.edgeAt(position);
    return edge && edge.wall <= MAX_MISS_MM ? tree.branchOf[edge.child] : undefined;
  }

  /** @param {Point} at */
  #dismiss(at) {
    const gap = (/** @type {import("./review-items.js").Item} */ { position, radius }) =>
      distance(position, at) - radius;
    const [nearest] = reviewItems(this.#context).sort((a, b) => gap(a) - gap(b));
    if (nearest && gap(nearest) <= MAX_MISS_MM) this.#editor.apply([{ action: "dismiss", at: nearest.position }]);
    else this.#refuse("No finding, and no place to check, is near that point.");
  }

  /** @param {string} reason */
  #refuse(reason) {
    this.#context.store.set({ notice: { tone: "error", lines: [reason] } });
  }
}
