/** @import { Branch, TreeNode } from "./types.js" */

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
      this.depth[id] =
        parent === null
          ? 0
          : this.depth[parent] + Math.hypot(...position.map((x, axis) => x - nodes[parent].position[axis]));
    }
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
