// Draws a tree from left to right, with one column for each depth that occurs in it.

import { svg } from "./dom.js";
import { integer, shorten } from "./format.js";
import { label, line, picture } from "./widgets.js";

/**
 * @typedef {object} TreeNode
 * @property {number} parent the index of an earlier node, or -1
 * @property {number} depth
 * @property {string[]} edge digits, written on the edge from the parent, if there is room
 * @property {string} note written after a leaf
 * @property {string} tip shown on hovering
 * @property {boolean} marked
 */

const ROW = 30;
const TOP = 26;
const LETTER = 7;

/** Leaves get a row each, and a parent sits amid its children. @param {TreeNode[]} nodes */
function arrange(nodes) {
    const leaves = nodes.map(() => 0);
    for (let i = nodes.length - 1; i >= 0; i--) {
        leaves[i] ||= 1;
        if (i > 0)
            leaves[nodes[i].parent] += leaves[i];
    }
    const nextRow = nodes.map(() => 0);
    const rows = nodes.map(({ parent }, i) => {
        if (i > 0) {
            nextRow[i] = nextRow[parent];
            nextRow[parent] += leaves[i];
        }
        return nextRow[i] + (leaves[i] - 1) / 2;
    });
    return { rows, rowCount: leaves[0] };
}

/** "2*3*t^2 - 1" becomes "2·3t² − 1". @param {string} digit */
function compact(digit) {
    return digit.replace(/\^(\d+)/g, (_, n) => [...n].map((d) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(d)]).join(""))
        .replace(/\*(?=\d)/g, "·").replaceAll("*", "").replaceAll("-", "−");
}

/** As many digits as fit, and at least one. @param {string[]} run @param {number} room */
function fitted(run, room) {
    const longest = Math.max(Math.min(room - 2, 24), 7);
    const shown = run.slice(0, 9).map((digit) => shorten(compact(digit), longest));
    const text = () => shown.join(", ") + (shown.length < run.length ? " …" : "");
    while (shown.length > 1 && text().length > room)
        shown.pop();
    return text();
}

/** Writes labels, but none that would cover an earlier one. */
function labeller() {
    /** @type {{ x: number, y: number, half: number }[]} */
    const taken = [];
    return (/** @type {number} */ x, /** @type {number} */ y, /** @type {string} */ text) => {
        const half = text.length * LETTER / 2 + 5;
        if (!text || taken.some((t) => Math.abs(t.y - y) < 13 && Math.abs(t.x - x) < t.half + half))
            return null;
        taken.push({ x, y, half });
        return label("middle", x, y, text);
    };
}

/** @param {TreeNode[]} nodes @param {string} axis @param {number} width */
function draw(nodes, axis, width) {
    const { rows, rowCount } = arrange(nodes);
    const parents = new Set(nodes.map((node) => node.parent));
    const depths = [...new Set(nodes.map((node) => node.depth))].sort((a, b) => a - b);
    const noteWidth = 22 + LETTER * Math.max(axis.length + 1, ...nodes.map((node) => node.note.length));
    const step = Math.min((width - 12 - noteWidth) / Math.max(depths.length - 1, 1), 280);
    const columns = new Map(depths.map((depth, i) => [depth, 10 + i * step]));
    const xs = nodes.map((node) => columns.get(node.depth) ?? 0);
    const ys = rows.map((row) => TOP + row * ROW);
    const bottom = TOP + (rowCount - 1) * ROW + 18;
    const write = labeller();

    const every = Math.ceil((String(depths.at(-1)).length * LETTER + 24) / step);
    const grid = [...columns].filter((_, i) => i % every === 0).flatMap(([depth, x]) =>
        [line("grid", x, 4, x, bottom), label("axis middle", x, bottom + 15, integer(depth))]);
    const edges = nodes.slice(1).flatMap(({ parent, edge }, k) => {
        const [x0, y0, x1, y1] = [xs[parent], ys[parent], xs[k + 1], ys[k + 1]];
        const bend = Math.min(step * 0.6, 56);
        const d = `M${x0} ${y0}C${x0 + bend * 0.6} ${y0} ${x0 + bend * 0.4} ${y1} ` +
            `${x0 + bend} ${y1}H${x1}`;
        const start = y0 === y1 ? x0 : x0 + bend * 0.7;
        const text = fitted(edge, (x1 - start - 8) / LETTER);
        const room = step >= 24 || y0 !== y1 || parent === 0;
        const x = Math.max((start + x1) / 2, x0 + 12);
        return [svg("path", { class: "edge", d }), room && write(x, y1 - 8, text)];
    });
    const r = Math.max(Math.min(step / 4, 3.5), 1);
    const dots = nodes.flatMap((node, i) => [
        svg("circle", {
            class: node.marked ? "node marked" : "node", cx: xs[i], cy: ys[i], r: node.marked ? 5 : r,
        }, svg("title", {}, node.tip)),
        !parents.has(i) && label("note", xs[i] + 12, ys[i] + 4, node.note),
    ]);
    const caption = label("axis", 10 + (depths.length - 1) * step + 30, bottom + 15, axis);
    return { height: bottom + 22, shapes: [...grid, caption, ...edges, ...dots] };
}

/**
 * @param {string} description
 * @param {string} axis what the depth is called
 * @param {TreeNode[]} nodes the root first
 */
export function treePicture(description, axis, nodes) {
    return picture(description, (width) => draw(nodes, axis, width));
}
