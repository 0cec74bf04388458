import { distance, midpoint } from "../common/camera.js";

/** @import { Branch, Point, TreeNode } from "./types.js" */

/** The content of tree.json, with the look-ups that the page needs. */
export class Tree {
  /** @param {{nodes: TreeNode[], branches: Branch[]}} file */
  constructor({ nodes, branches }) {
    this.nodes = nodes;
    this.branches = branches;
    /** A junction counts to the branch that ends there. @type {(Branch | undefined)[]} */
    this.branchOf = new Array(nodes.length);
    for (const branch of branches) {
      this.branchOf[branch.nodes[0]] ??= branch;
      for (const node of branch.nodes.slice(1)) this.branchOf[node] = branch;
    }
    /** Each node's root. @type {number[]} */
    this.rootOf = [];
    /** Each node's distance from its root, along the vessels. @type {number[]} */
    this.depth = [];
    for (const { id, parent, position } of nodes) {
      this.rootOf[id] = parent === null ? id : this.rootOf[parent];
      this.depth[id] = parent === null ? 0 : this.depth[parent] + distance(position, nodes[parent].position);
    }
  }

  /** Of all centrelines. */
  get length() {
    return this.branches.reduce((sum, { length }) => sum + length, 0);
  }

  /**
   * The edge that a position stands for, chosen as the service chooses it for an edit: among the vessels that hold the
   * position the nearest axis counts, and otherwise the nearest wall. `wall` is negative inside.
   * @param {Point} position
   * @returns {{child: number, node: number, wall: number} | undefined} `node` is the edge's nearer end
   */
  edgeAt(position) {
    let [best, bestRank] = [/** @type {ReturnType<Tree["edgeAt"]>} */ (undefined), Infinity];
    for (const { id, parent, position: end, radius } of this.nodes) {
      if (parent === null) continue;
      const { position: start, radius: startRadius } = this.nodes[parent];
      const [x, y, z] = [end[0] - start[0], end[1] - start[1], end[2] - start[2]];
      const [u, v, w] = [position[0] - start[0], position[1] - start[1], position[2] - start[2]];
      const share = Math.min(1, Math.max(0, (u * x + v * y + w * z) / (x * x + y * y + z * z) || 0));
      const axis = Math.sqrt((u - share * x) ** 2 + (v - share * y) ** 2 + (w - share * z) ** 2);
      const wall = axis - startRadius - share * (radius - startRadius);
      const rank = wall <= 0 ? -1 / (1 + axis) : wall;
      if (rank < bestRank) [best, bestRank] = [{ child: id, node: share > 0.5 ? id : parent, wall }, rank];
    }
    return best;
  }

  /** The nearest node, if the position is in a vessel or within `reach` of its wall. @param {Point} position @param {number} reach */
  nodeAt(position, reach) {
    const edge = this.edgeAt(position);
    return edge && edge.wall <= reach ? edge.node : undefined;
  }

  /** A position beside a node that lies on one branch only, as a junction does not. @param {number} node */
  besideNode(node) {
    const { parent, position } = this.nodes[node];
    return midpoint(position, this.nodes[parent ?? this.branchOf[node]?.nodes[1] ?? node].position);
  }

  /** A branch, and then all that hang on it. @param {Branch} first */
  downstream(first) {
    const below = new Set(first.nodes.slice(1));
    for (const { id, parent } of this.nodes) if (parent !== null && below.has(parent)) below.add(id);
    return [first, ...this.branches.filter((branch) => branch !== first && below.has(branch.nodes[1]))];
  }

  /** The nodes from one down to another that lies beyond it. @param {number} from @param {number} to */
  path(from, to) {
    const nodes = [to];
    for (let up = this.nodes[to].parent; up !== null && up >= from; up = this.nodes[up].parent) nodes.push(up);
    return nodes.reverse();
  }

  /**
   * Where a place lies among its branch's nodes: 2.5 is halfway from the third to the fourth.
   * @param {number} branch @param {number} along Millimetres from the branch's first node
   */
  locate(branch, along) {
    const { nodes } = this.branches[branch];
    const depth = this.depth[nodes[0]] + along;
    let [low, high] = [0, nodes.length - 1];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (this.depth[nodes[middle]] <= depth) low = middle;
      else high = middle;
    }
    const [from, to] = [this.depth[nodes[low]], this.depth[nodes[high]]];
    return low + Math.min(1, Math.max(0, (depth - from) / (to - from) || 0));
  }
}
