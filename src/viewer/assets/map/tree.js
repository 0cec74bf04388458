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
}
