// Each kind's result as mathematics, and the pictures that go with it.

import { classTree } from "./class-tree.js";
import { countTrees } from "./count-tree.js";
import { html } from "./dom.js";
import { counted, integer, shorten } from "./format.js";
import {
    branchCell, classes, congruences, formulaOf, listing, messageCell, plainText, smallest, solutions,
} from "./listing.js";
import { typeset, typesetRing } from "./math.js";
import { newtonPolygons, pointText } from "./polygon.js";
import { powerText, primeOf, seriesText, variablesOf } from "./series.js";
import { hint } from "./widgets.js";

/** @import { Child } from "./dom.js" */
/** @import { Result } from "./types.js" */
/** @typedef {{ headline: Child[], body?: Child[], pictures?: Child[] }} Answer */

const MAX_COMPONENTS = 8;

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
    const isPadic = /^(Zp|Zq|GR)/.test(ring);
    const p = isPadic ? primeOf(roots?.[0]?.text ?? "") : null;
    return (p !== null || !isPadic) && classTree("Tree of digits", roots ?? [], variablesOf(ring), p);
}

/** @type {Record<string, (result: Result, variable: string, unknown: string) => Answer>} */
const ANSWERS = {
    roots: (result, variable) => result.components ? rootsModuloN(result) : {
        headline: [counted(result.roots?.length ?? 0, "root class", "root classes"),
            solutions(result.count, ", ")],
        body: [classes(result.roots ?? [], variable), smallest(result.values),
            plainText(result.roots ?? [], variable)],
        pictures: [treeOfRoots(result)],
    },
    count: ({ count, values, components = [], tree = [] }) => ({
        headline: [solutions(count)],
        body: [smallest(values), components.length > 1 && listing(["By prime power"], components,
            (part) => [html("span", {}, solutions(part.count), " modulo ",
                typeset(powerText(part.prime, part.exponent)))])],
        pictures: countTrees(tree),
    }),
    lift: (result, variable) => ({
        headline: [counted(result.roots?.length ?? 0, "root")],
        body: [
            listing(["Root", "Mult."], result.roots ?? [],
                (root) => [formulaOf(root, variable), root.multiplicity]),
            plainText(result.roots ?? [], variable),
        ],
        pictures: [treeOfRoots(result)],
    }),
    recursive: ({ solutions: centers = {}, text = {} }, variable) => {
        const found = Object.entries(centers).map(([name, center]) =>
            ({ name, center, text: text[name] }));
        return {
            headline: ["The fixed point"],
            body: [listing(["Solution"], found, (s) => [`${s.name} = ${formulaOf(s, variable)}`]),
                plainText(found, variable)],
        };
    },
    polynomial_roots: ({ roots, count }, variable) => {
        const found = roots ?? [];
        const areClasses = found.some((root) => root.order !== undefined);
        return {
            headline: [areClasses ? counted(found.length, "root class", "root classes")
                : counted(found.length, "polynomial root"), solutions(count, ", ")],
            body: [
                listing(areClasses ? ["Class", "Order"] : ["Root", "Mult."], found,
                    (root) => [formulaOf(root, variable), root.order ?? root.multiplicity]),
                plainText(found, variable),
            ],
        };
    },
    decode: ({ messages = [], errors = 0, erasures = 0, symbols }) => ({
        headline: [counted(messages.length, "codeword"), ` within distance ${errors}`],
        body: [
            listing(["Message", "Distance"], messages,
                (found) => [messageCell(found, symbols === "bits"), found.distance]),
            hint(symbols ? "A message lists the coefficients of a polynomial, lowest first. "
                : "A message is a polynomial. ", "Its values at the points give the codeword.",
            erasures > 0 && ` The distance leaves out ${counted(erasures, "erasure")}.`),
        ],
    }),
    puiseux: ({ branches = [], newton_polygons: polygons = [] }, variable, unknown) => ({
        headline: [counted(branches.length, "branch", "branches"),
            polygons.length === 1 &&
                html("span", {}, " above ", typeset(pointText(polygons[0].at, variable)))],
        body: [listing(["Expansion", "e", "f", "Mult."], branches, (branch) => [
            branchCell(branch, polygons.length > 1 && pointText(branch.at, variable)),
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
    genus: ({ genus, proven, ramification, projection }) => ({
        headline: [`Genus ${genus}`],
        body: [
            hint("The projection to ", typeset(projection ?? ""),
                ` has total ramification ${ramification}.`),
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
        result.verified && ", verified");
    return {
        body: [html("p", { class: "headline" }, ...answer.headline), setting, ...answer.body ?? []],
        pictures: answer.pictures ?? [],
    };
}
