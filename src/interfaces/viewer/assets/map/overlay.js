// The route, the marks and the pointer, drawn in pixels over either view. A hover thus never redraws the vessels.

import { fill, html, svg, update } from "../common/dom.js";
import { millimetres } from "../common/format.js";
import { Labels } from "./labels.js";
import { boxPath, pathData, routeOutline } from "./outlines.js";
import { LESION_RADIUS_MM, ON_VESSEL_MM } from "./state.js";

/** @import { Context, Point } from "./types.js" */

/** The state that `drawMarks` shows. @type {(keyof import("./state.js").State)[]} */
export const MARKED = [
  "route",
  "territory",
  "to",
  "from",
  "downstream",
  "feeders",
  "lesion",
  "lesion_radius",
  "corners",
  "seeds",
  "pieces",
  "task",
  "highlight",
  "tool",
  "pending",
  "removal",
];

export class Overlay {
  /** @type {Labels | undefined} */
  #labels;
  #marks = svg("g");
  #cursor = svg("g");
  #pointer = svg("g");
  #tip = html("div", { class: "tip", hidden: true });
  element = html(
    "div",
    { class: "overlay" },
    svg("svg", { "aria-hidden": "true" }, this.#marks, this.#cursor, this.#pointer),
    this.#tip,
  );

  /** @param {Context} context @param {import("../common/camera.js").Camera} camera @param {{name: string, points: Point[]}} picture */
  constructor(context, camera, { name, points }) {
    this.context = context;
    this.camera = camera;
    this.name = name;
    this.points = points;
    /** Only the model can show a position that is not on the tree. */
    this.isSpatial = name === "model";
    this.place = (/** @type {number} */ node) => camera.project(points[node]);
  }

  drawMarks() {
    const { tree, findings, store } = this.context;
    const { route, territory, to, from, downstream, feeders, removal, pending, tool } = store.state;
    const stop = route?.device?.stop;
    const runs = (downstream && territory?.branches.map((id) => tree.branches[id].nodes)) || [];
    const below = runs.map((nodes) => nodes.slice(Math.max(0, nodes.indexOf(territory?.node ?? -1))));
    const firstEnd = tool === "connect" && pending && this.#locate(pending);
    this.#labels = new Labels(
      (route?.nodes ?? findings.aneurysms.map(({ node }) => node)).map(this.place),
      this.camera,
    );
    fill(
      this.#marks,
      ...(this.isSpatial ? this.#spatialMarks() : []),
      this.#line("territory", below),
      route && this.#outline(route),
      removal &&
        this.#line(
          "removal",
          removal.map(({ nodes }) => nodes),
        ),
      ...findings.narrowings.map((site, index) => this.#ring(site.node, site.reference_diameter, `N${index + 1}`)),
      ...findings.aneurysms.map((sac, index) => this.#ring(sac.dome_node, sac.dome_diameter, `A${index + 1}`)),
      ...(feeders?.feeders ?? []).map(({ node }, index) => this.#pin("feeder", node, `F${index + 1}`, 4)),
      this.#pin("start", 0, "Root"),
      from !== undefined && from !== 0 && this.#pin("start", from, "Start"),
      stop && this.#pin("stop", stop.node, "Stops"),
      to !== undefined && this.#pin("target", to, stop?.node === to ? undefined : "Target"),
      firstEnd && this.#mark("pending", this.camera.project(firstEnd), "From", 4),
    );
  }

  /** Where the picture has the cursor, if it has. */
  get cursor() {
    const { cursor, near } = this.context.store.state;
    return this.isSpatial ? cursor : this.points[near ?? -1];
  }

  drawCursor() {
    const { near, to } = this.context.store.state;
    // The target's own mark shows it then, and its label would be crossed out.
    this.#cursor.classList.toggle("at-target", near !== undefined && near === to);
    const [x, y] = this.cursor ? this.camera.project(this.cursor) : [];
    const arms = () => svg("path", { d: "M-14 0h9M5 0h9M0-14v9M0 5v9" });
    fill(
      this.#cursor,
      this.cursor && svg("g", { class: "shared-cursor", transform: `translate(${x} ${y})` }, arms(), arms()),
    );
  }

  /** The nearest point, within reach of a pixel, of the left-out pieces that are drawn. @param {number} x @param {number} y @param {number} reach */
  pieceAt(x, y, reach) {
    const gaps = this.#pieces()
      .flat()
      .map((point) => {
        const pixel = this.camera.project(point);
        return { point, gap: Math.hypot(pixel[0] - x, pixel[1] - y) };
      });
    return gaps
      .filter(({ gap }) => gap <= reach)
      .sort((a, b) => a.gap - b.gap)
      .at(0)?.point;
  }

  #pieces() {
    const { review, store } = this.context;
    const { pieces, task, tool } = store.state;
    if (!this.isSpatial || !((pieces && task === "check") || tool === "add")) return [];
    return review.places.filter(({ kind }) => kind === "left_out").map(({ points }) => points);
  }

  #spatialMarks() {
    const { camera } = this;
    const {
      lesion,
      lesion_radius = LESION_RADIUS_MM,
      corners: [first, second] = [],
      seeds = [],
      highlight,
    } = this.context.store.state;
    /** @param {string} kind @param {Point[][]} lines */
    const path = (kind, lines) =>
      svg("path", { class: kind, d: pathData(lines.map((line) => line.map((point) => camera.project(point)))) });
    return [
      path("left-out", this.#pieces()),
      highlight && path("highlight", [highlight.points]),
      first && second && path("box", [boxPath(first, second)]),
      lesion && this.#mark("lesion", camera.project(lesion), "Lesion", lesion_radius * camera.scale),
      ...seeds.map((seed, index) => this.#mark("seed", camera.project(seed), `Seed ${index + 1}`, 4)),
    ];
  }

  /** Where the picture has a position in the patient, if it has. @param {Point} position @returns {Point | undefined} */
  #locate(position) {
    return this.isSpatial ? position : this.points[this.context.tree.nodeAt(position, ON_VESSEL_MM) ?? -1];
  }

  /** @param {import("./types.js").Route} route */
  #outline({ nodes, device }) {
    const widths = nodes.map((node) => 2 * this.context.tree.nodes[node].radius * this.camera.scale);
    const reached = device?.stop ? nodes.indexOf(device.stop.node) : nodes.length - 1;
    return routeOutline(`${this.name}-lumen`, nodes.map(this.place), widths, reached);
  }

  /** @param {boolean} described Whether the pointer is in this view */
  drawPointer(described) {
    const { tree, store } = this.context;
    const { hover } = store.state;
    fill(this.#pointer, hover !== undefined && this.#pin("hover", hover));
    this.#tip.hidden = hover === undefined || !described;
    if (hover === undefined || !described) return;
    fill(
      this.#tip,
      html("strong", {}, `Ø ${millimetres(2 * tree.nodes[hover].radius)}`),
      ` · ${millimetres(tree.depth[hover])} from its root · branch ${tree.branchOf[hover]?.id ?? "none"}`,
    );
    const [x, y] = this.place(hover);
    const left = Math.max(
      4,
      Math.min(x - this.#tip.offsetWidth / 2, this.element.clientWidth - this.#tip.offsetWidth - 4),
    );
    this.#tip.style.translate = `${left}px ${y < 48 ? y + 16 : y - 42}px`;
  }

  /** @param {string} kind @param {number[][]} runs */
  #line(kind, runs) {
    return svg("path", { class: kind, d: pathData(runs.map((nodes) => nodes.map(this.place))) });
  }

  /** @param {number} node @param {number} diameter @param {string} label */
  #ring(node, diameter, label) {
    return this.#pin("finding", node, label, Math.max(8, (diameter / 2) * this.camera.scale + 3));
  }

  /** @param {string} kind @param {number} node @param {string} [label] @param {number} radius */
  #pin(kind, node, label, radius = kind === "hover" ? 8 : 5) {
    return update(this.#mark(kind, this.place(node), label, radius), { "data-node": node });
  }

  /** @param {string} kind @param {Point} pixel @param {string | undefined} label @param {number} radius */
  #mark(kind, pixel, label, radius) {
    return svg(
      "g",
      { class: `pin ${kind}`, transform: `translate(${pixel[0]} ${pixel[1]})` },
      svg("circle", { r: radius }),
      label && svg("text", this.#labels?.place(label, pixel, radius), label),
    );
  }
}
