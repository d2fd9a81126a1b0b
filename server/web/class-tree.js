// The tree in which root classes branch: two classes part at the first digit in which they differ.

import { digitsOf } from "./digits.js";
import { integer, shorten } from "./format.js";
import { treePicture } from "./tree.js";
import { card, hint } from "./widgets.js";

/** @import { RootClass } from "./types.js" */
/** @import { TreeNode } from "./tree.js" */
/** @typedef {{ digits: string[], note: string, tip: string }} Leaf */

const MAX_CLASSES = 32;
const MAX_DIGITS = 200_000;
/** In a deeper tree, a run of digits without a branch is one edge. */
const MAX_FULL_DEPTH = 10;

/**
 * Adds the nodes below `parent`, whose digits all these leaves share.
 * @param {TreeNode[]} nodes
 * @param {number} parent
 * @param {Leaf[]} leaves
 * @param {boolean} skipRuns
 */
function branch(nodes, parent, leaves, skipRuns) {
    const from = nodes[parent].depth;
    /** @type {Map<string, Leaf[]>} */
    const groups = new Map();
    for (const leaf of leaves) {
        // True roots that agree in every digit shown still end in a leaf each.
        const key = from + 1 < leaf.digits.length ? leaf.digits[from] : leaf.note;
        groups.set(key, [...groups.get(key) ?? [], leaf]);
    }
    for (const group of groups.values()) {
        const { digits, note, tip } = group[0];
        const marked = group.length === 1;
        const shared = (/** @type {number} */ k) => group.every((leaf) =>
            k + Number(!marked) < leaf.digits.length && leaf.digits[k] === digits[k]);
        let depth = from + 1;
        while (skipRuns && shared(depth))
            depth++;
        const edge = digits.slice(from, depth);
        if (marked && depth >= digits.length) {
            nodes.push({ parent, depth, edge, note, tip, marked });
        } else {
            const common = shorten(digits.slice(0, depth).join(", "), 200);
            nodes.push({ parent, depth, edge, note: "", tip: common, marked: false });
            branch(nodes, nodes.length - 1, group, skipRuns);
        }
    }
}

/**
 * @param {string} title
 * @param {RootClass[]} roots
 * @param {string[]} variables
 * @param {bigint | null} p
 */
export function classTree(title, roots, variables, p) {
    const shown = roots.slice(0, MAX_CLASSES);
    const digitCount = shown.reduce((sum, root) => sum + root.order, 0);
    if (digitCount === 0 || digitCount > MAX_DIGITS)
        return null;
    const leaves = shown.map((root, i) => ({
        digits: digitsOf(root.center, root.order, variables, p),
        note: `#${i + 1}${(root.multiplicity ?? 1) > 1 ? ` ×${root.multiplicity}` : ""}`,
        tip: root.text,
    }));
    /** @type {TreeNode[]} */
    const nodes = [{ parent: -1, depth: 0, edge: [], note: "", tip: "The ring", marked: false }];
    branch(nodes, 0, leaves, shown.some((root) => root.order > MAX_FULL_DEPTH));
    return card(title, [], treePicture("The tree of the roots' digits", "order", nodes),
        hint("Edges carry digits, lowest first. Each leaf is a row of the answer.",
            roots.length > shown.length && ` The first ${integer(shown.length)} are drawn.`));
}
