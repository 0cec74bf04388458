// The route, the marks and the pointer, drawn in pixels over either view. A hover thus never redraws the vessels.

import { fill, html, svg } from "../common/dom.js";
import { millimetres } from "../common/format.js";
import { Labels } from "./labels.js";

/** @import { Context, Point } from "./types.js" */

export class Overlay {
  /** @type {Labels | undefined} */
  #labels;
  #marks = svg("g");
  #pointer = svg("g");
  #tip = html("div", { class: "tip", hidden: true });
  element = html(
    "div",
    { class: "overlay" },
    svg("svg", { "aria-hidden": "true" }, this.#marks, this.#pointer),
    this.#tip,
  );

  /** @param {Context} context @param {import("../common/camera.js").Camera} camera @param {Point[]} points */
  constructor(context, camera, points) {
    this.context = context;
    this.camera = camera;
    this.place = (/** @type {number} */ node) => camera.project(points[node]);
  }

  drawMarks() {
    const { tree, findings, store } = this.context;
    const { route, territory, to, from, at, downstream } = store.state;
    const stop = route?.device?.stop;
    const reached = route && stop ? route.nodes.indexOf(stop.node) : Infinity;
    const runs = (downstream && territory?.branches.map((id) => tree.branches[id].nodes)) || [];
    const below = runs.map((nodes) => nodes.slice(Math.max(0, nodes.indexOf(territory?.node ?? -1))));
    this.#labels = new Labels(
      (route?.nodes ?? findings.aneurysms.map(({ node }) => node)).map(this.place),
      this.camera,
    );
    fill(
      this.#marks,
      this.#line("territory", below),
      route && this.#line("casing", [route.nodes]),
      route && this.#line("route", [route.nodes.slice(0, reached + 1)]),
      route && this.#line("route blocked", [route.nodes.slice(reached)]),
      ...findings.narrowings.map((site, index) => this.#ring(site.node, site.reference_diameter, `N${index + 1}`)),
      ...findings.aneurysms.map((sac, index) => this.#ring(sac.dome_node, sac.dome_diameter, `A${index + 1}`)),
      this.#pin("start", 0, "Root"),
      from !== undefined && from !== 0 && this.#pin("start", from, "Start"),
      at !== undefined && route?.nodes.includes(at) && this.#pin("cursor", at),
      stop && this.#pin("stop", stop.node, "Stops"),
      to !== undefined && this.#pin("target", to, stop?.node === to ? undefined : "Target"),
    );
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
    const pixel = (/** @type {number} */ node) =>
      this.place(node)
        .slice(0, 2)
        .map((value) => value.toFixed(1));
    const parts = runs.filter((nodes) => nodes.length > 1).map((nodes) => `M${nodes.map(pixel).join(" ")}`);
    return svg("path", { class: kind, d: parts.join("") });
  }

  /** @param {number} node @param {number} diameter @param {string} label */
  #ring(node, diameter, label) {
    return this.#pin("finding", node, label, Math.max(8, (diameter / 2) * this.camera.scale + 3));
  }

  /** @param {string} kind @param {number} node @param {string} [label] @param {number} radius */
  #pin(kind, node, label, radius = kind === "hover" ? 8 : 5) {
    const [x, y] = this.place(node);
    return svg(
      "g",
      { class: `pin ${kind}`, "data-node": node, transform: `translate(${x} ${y})` },
      svg("circle", { r: radius }),
      label && svg("text", this.#labels?.place(label, this.place(node), radius), label),
    );
  }
}
