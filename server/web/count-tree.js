// The tree of the recursion that counts solutions.

import { counted, integer, shorten } from "./format.js";
import { treePicture } from "./tree.js";
import { card, hint } from "./widgets.js";

/** @import { CountNode } from "./types.js" */

const MAX_NODES = 1500;
const MAX_LEAVES = 64;
const MAX_TREES = 8;

/** The longest start of the list that can be drawn; parents come first. @param {CountNode[]} tree */
function drawable(tree) {
    const parents = new Set();
    let size = 0;
    while (size < Math.min(tree.length, MAX_NODES) && size - parents.size < MAX_LEAVES)
        parents.add(tree[size++].parent);
    return tree.slice(0, size);
}

/** @param {string} title @param {CountNode[]} tree */
function countTree(title, tree) {
    const nodes = drawable(tree).map((node) => {
        const found = [
            node.simple_roots > 0 && `${node.simple_roots} simple`,
            node.full_roots > 0 && `${node.full_roots} full`,
        ].filter(Boolean).join(", ");
        return {
            parent: node.parent ?? -1,
            depth: node.depth,
            edge: [node.digit],
            note: found,
            tip: `Depth ${node.depth}, precision left ${node.precision}, ` +
                `residue roots that end here: ${found || "none"}`,
            marked: found !== "",
        };
    });
    return card(title, [], treePicture("The counting tree", "depth", nodes),
        hint(`${counted(tree.length, "node")}. An edge follows a multiple residue root. Solutions `,
            "are counted at the filled nodes: one for a simple root, a whole class for a full one.",
            nodes.length < tree.length && ` The first ${integer(nodes.length)} nodes are drawn.`));
}

/** Over Zmod(N) the list holds one tree after another, one for each prime. @param {CountNode[]} list */
export function countTrees(list) {
    const starts = list.flatMap((node, i) => (node.parent === null ? [i] : []));
    return starts.slice(0, MAX_TREES).map((start, k) => countTree(
        `Counting tree${starts.length > 1 ? ` at ${shorten(list[start].prime ?? "", 24)}` : ""}`,
        list.slice(start, starts[k + 1]).map((node) =>
            ({ ...node, parent: node.parent === null ? null : node.parent - start }))));
}
