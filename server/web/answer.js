// Each kind's result as mathematics, and the pictures that go with it.

import { classTree } from "./class-tree.js";
import { countTrees } from "./count-tree.js";
import { html } from "./dom.js";
import { counted, integer, shorten } from "./format.js";
import { typeset, typesetCount, typesetRing } from "./math.js";
import { newtonPolygons, pointText } from "./polygon.js";
import { powerText, primeOf, seriesText, variablesOf } from "./series.js";
import { hint, table } from "./widgets.js";

/** @import { Child } from "./dom.js" */
/** @import { Result, RootClass } from "./types.js" */
/** @typedef {{ headline: Child[], body?: Child[], pictures?: Child[] }} Answer */

const MAX_ROWS = 50;
const MAX_COMPONENTS = 8;

/**
 * A numbered table whose first column is mathematics and whose others are small numbers.
 * @template Item
 * @param {string[]} titles
 * @param {Item[]} items
 * @param {(item: Item) => [string | Node, ...unknown[]]} cellsOf
 */
function listing(titles, items, cellsOf) {
    const columns = ["#", ...titles].map((title, i) =>
        ({ title, class: ["index", "formula"][i] ?? "number" }));
    const rows = items.slice(0, MAX_ROWS).map((item, i) => {
        const [formula, ...numbers] = cellsOf(item);
        const first = typeof formula === "string" ? typeset(formula) : formula;
        return { cells: [String(i + 1), first, ...numbers.map((n) => String(n ?? "–"))] };
    });
    return items.length > 0 && html("div", {}, table(columns, rows), items.length > MAX_ROWS &&
        hint(`${integer(items.length - MAX_ROWS)} more are in the download.`));
}

/** @param {string | undefined} count @param {string} before */
function solutions(count, before = "") {
    return count !== undefined &&
        html("span", {}, before, typesetCount(count), count === "1" ? " solution" : " solutions");
}

/** @param {string[]} values */
function smallest(values = []) {
    return values.length > 0 && html("p", {}, "The smallest: ", typeset(values.join(", ")));
}

/** @param {RootClass[]} roots */
function classes(roots) {
    return listing(["Class", "Order", "Mult."], roots,
        (root) => [root.text, root.order, root.multiplicity]);
}

/** One row for each modulus. @param {RootClass[]} roots */
function congruences(roots) {
    /** @type {Map<string, string[]>} */
    const centers = new Map(roots.map(({ modulus = "" }) => [modulus, []]));
    for (const { center, modulus = "" } of roots)
        centers.get(modulus)?.push(String(center));
    return listing(["Classes"], [...centers], ([modulus, group]) =>
        [html("span", {}, typeset(group.join(", ")), " modulo ", typeset(modulus))]);
}

/** @param {Result} result @returns {Answer} */
function rootsModuloN({ count, values, roots, components = [] }) {
    const shown = components.slice(0, MAX_COMPONENTS).map((part) =>
        ({ ...part, modulus: powerText(part.prime, part.exponent) }));
    return {
        headline: [solutions(count)],
        body: [
            smallest(values),
            roots ? congruences(roots) : hint("The classes modulo N are too many to list."),
            ...(components.length > 1 ? shown : []).flatMap((part) => [
                html("h3", {}, "Modulo ", typeset(part.modulus), solutions(part.count, ": ")),
                classes(part.roots ?? []),
            ]),
        ],
        pictures: shown.map((part) =>
            classTree(`Digits in base ${shorten(part.prime, 24)}`, part.roots ?? [], [],
                BigInt(part.prime))),
    };
}

/** @param {Result} result */
function treeOfRoots({ roots, ring }) {
    return classTree("Tree of digits", roots ?? [], variablesOf(ring), primeOf(ring));
}

/** @type {Record<string, (result: Result, variable: string, unknown: string) => Answer>} */
const ANSWERS = {
    roots: (result) => result.components ? rootsModuloN(result) : {
        headline: [counted(result.roots?.length ?? 0, "root class", "root classes"),
            solutions(result.count, ", ")],
        body: [classes(result.roots ?? []), smallest(result.values)],
        pictures: [treeOfRoots(result)],
    },
    count: ({ count, values, tree = [] }) => ({
        headline: [solutions(count)],
        body: [smallest(values)],
        pictures: countTrees(tree),
    }),
    lift: (result) => ({
        headline: [counted(result.roots?.length ?? 0, "root")],
        body: [listing(["Root", "Mult."], result.roots ?? [], (r) => [r.text, r.multiplicity])],
        pictures: [treeOfRoots(result)],
    }),
    recursive: ({ text = {} }) => ({
        headline: ["The fixed point"],
        body: [listing(["Solution"], Object.entries(text), (pair) => [pair.join(" = ")])],
    }),
    polynomial_roots: ({ roots, count }) => {
        const found = roots ?? [];
        const areClasses = found.some((root) => root.order !== undefined);
        return {
            headline: [areClasses ? counted(found.length, "root class", "root classes")
                : counted(found.length, "polynomial root"), solutions(count, ", ")],
            body: [listing(areClasses ? ["Class", "Order"] : ["Root", "Mult."], found,
                (root) => [root.text, root.order ?? root.multiplicity])],
        };
    },
    decode: ({ messages = [], errors = 0 }) => ({
        headline: [counted(messages.length, "codeword"), ` within distance ${errors}`],
        body: [listing(["Message", "Distance"], messages, (found) => [
            html("div", {}, typeset(seriesText(found.message, "x")), found.error_positions &&
                hint(`differs at ${shorten(found.error_positions.join(", "), 400) || "no place"}`)),
            found.distance])],
    }),
    puiseux: ({ branches = [], newton_polygons: polygons = [] }, variable, unknown) => ({
        headline: [counted(branches.length, "branch", "branches"),
            polygons.length === 1 &&
                html("span", {}, " above ", typeset(pointText(polygons[0].at, variable)))],
        body: [listing(["Expansion", "e", "f", "Mult."], branches, (branch) => [
            html("div", {}, typeset(branch.text),
                polygons.length > 1 && hint("above ", typeset(pointText(branch.at, variable)))),
            branch.e, branch.f, branch.multiplicity])],
        pictures: [newtonPolygons(polygons, variable, unknown)],
    }),
    factor: ({ factors = [], content = [], precision = 0 }, variable) => ({
        headline: [counted(factors.length, "irreducible factor"), " modulo ",
            typeset(powerText(variable, precision))],
        body: [
            listing(["Factor", "e", "f", "Mult."], factors,
                ({ text, e, f, multiplicity }) => [text, e, f, multiplicity]),
            html("p", {}, "Content: ", typeset(seriesText(content, variable))),
        ],
    }),
    genus: ({ genus, proven, ramification }) => ({
        headline: [`Genus ${genus}`],
        body: [
            ramification !== undefined && hint(`The total ramification is ${ramification}.`),
            proven === false && hint("This value comes from reductions modulo primes: not proven."),
        ],
    }),
};

/** @param {string} kind @param {Result} result @returns {{ body: Child[], pictures: Child[] }} */
export function answerOf(kind, result) {
    const [variable = "x", unknown = "y"] = variablesOf(result.ring);
    const answer = ANSWERS[kind](result, variable, result.unknown ?? unknown);
    const setting = html("p", { class: "setting" }, "over ", typesetRing(result.ring),
        result.minpoly && html("span", {}, " with ", typeset(`${result.minpoly} = 0`)),
        result.precision !== undefined && `, at precision ${integer(result.precision)}`,
        result.verified && ", verified by substitution");
    return {
        body: [html("p", { class: "headline" }, ...answer.headline), setting, ...answer.body ?? []],
        pictures: answer.pictures ?? [],
    };
}
