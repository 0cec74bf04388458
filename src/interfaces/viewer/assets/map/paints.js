// Reads the model's colours off the flat map, so that the two agree in every colouring and theme.

import { html } from "../common/dom.js";

/** @import { Context } from "./types.js" */

/** For what belongs to no branch. */
const PLAIN = "#8792ad";
const pen = /** @type {CanvasRenderingContext2D} */ (html("canvas").getContext("2d", { willReadFrequently: true }));

/** For each node of each branch, the topmost of the branch's shapes there. @param {Element} drawing @param {Context} context */
export function shapesAtNodes(drawing, { tree, map }) {
  const groups = new Map([...drawing.querySelectorAll("#branches > g")].map((group) => [group.id, group]));
  return tree.branches.map(({ id, nodes }) => {
    const shapes = [...(groups.get(`branch-${id}`)?.querySelectorAll("path") ?? [])];
    const outlines = shapes.map((shape) => new Path2D(shape.getAttribute("d") ?? ""));
    let found = 0;
    return nodes.map((node) => {
      const top = outlines.findLastIndex((outline) => pen.isPointInPath(outline, ...map.positions[node]));
      // A thin vessel's rounded corner may miss its node.
      if (top >= 0) found = top;
      return shapes.at(found);
    });
  });
}

/**
 * Linear red, green and blue for each vertex.
 * @param {(Element | undefined)[][]} shapes @param {Context["tree"]} tree @param {import("../common/glb.js").Places} places
 */
export function vertexColours(shapes, tree, { branch, along }) {
  /** By the colour in the drawing, which the style sheet may have adapted. @type {Map<unknown, number[]>} */
  const known = new Map();
  /** @param {Element | undefined} shape */
  const colourOf = (shape) => {
    const name = shape?.getAttribute("fill");
    const colour = known.get(name) ?? linear(shape ? getComputedStyle(shape).fill : PLAIN);
    known.set(name, colour);
    return colour;
  };
  const ofNodes = shapes.map((ofBranch) => ofBranch.map(colourOf));
  const plain = [colourOf(undefined)];
  const colours = new Float32Array(3 * branch.length);
  for (let vertex = 0; vertex < branch.length; vertex++) {
    const run = ofNodes[branch[vertex]] ?? plain;
    const at = run === plain ? 0 : tree.locate(branch[vertex], along[vertex]);
    const [from, to] = [run[Math.floor(at)], run[Math.ceil(at)]];
    for (let channel = 0; channel < 3; channel++) {
      colours[3 * vertex + channel] = from[channel] + (at % 1) * (to[channel] - from[channel]);
    }
  }
  return colours;
}

/** Gives the vertices on aneurysms the colour of findings. @param {Float32Array} colours @param {Float32Array} aneurysms */
export function markSacs(colours, aneurysms) {
  const colour = linear(getComputedStyle(document.documentElement).getPropertyValue("--finding"));
  for (let vertex = 0; vertex < aneurysms.length; vertex++) if (aneurysms[vertex] >= 0) colours.set(colour, 3 * vertex);
}

/** @param {string} colour In any notation of CSS */
function linear(colour) {
  pen.fillStyle = colour;
  pen.fillRect(0, 0, 1, 1);
  const shares = [...pen.getImageData(0, 0, 1, 1).data.slice(0, 3)].map((byte) => byte / 255);
  return shares.map((share) => (share <= 0.04045 ? share / 12.92 : ((share + 0.055) / 1.055) ** 2.4));
}
