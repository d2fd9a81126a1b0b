// The tree of the recursion that counts solutions.

import { counted, integer, shorten } from "./format.js";
import { treePicture } from "./tree.js";
import { card, hint } from "./widgets.js";

/** @import { CountNode } from "./types.js" */

const MAX_NODES = 1500;
const MAX_LEAVES = 64;

/** The longest start of the list that can be drawn; parents come first. @param {CountNode[]} tree */
function drawable(tree) {
    const parents = new Set();
    let size = 0;
    while (size < Math.min(tree.length, MAX_NODES) && size - parents.size < MAX_LEAVES)
        parents.add(tree[size++].parent);
    return tree.slice(0, size);
}

/** @param {string} title @param {CountNode[]} tree */
export function countTree(title, tree) {
    const nodes = drawable(tree).map((node) => {
        const found = [
            Number(node.simple_roots) > 0 && `${shorten(String(node.simple_roots), 7)} simple`,
            Number(node.full_roots) > 0 && `${shorten(String(node.full_roots), 7)} full`,
        ].filter(Boolean).join(", ");
        return {
            parent: node.parent ?? -1,
            depth: node.depth,
            edge: node.digit,
            note: found,
            tip: `Depth ${node.depth}, precision left ${node.precision}, weight ${node.weight}, ` +
                `residue roots that end here: ${found || "none"}`,
            marked: found !== "",
        };
    });
    return nodes.length > 0 && card(title, [], treePicture("The counting tree", "depth", nodes),
        hint(`${counted(tree.length, "node")}. An edge follows a multiple residue root. Solutions `,
            "are counted at the filled nodes: one for a simple root, a whole class for a full one.",
            nodes.length < tree.length && ` The first ${integer(nodes.length)} nodes are drawn.`));
}
