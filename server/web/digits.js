// The digits of a root class: its center, split by powers of the maximal ideal.

import { powerText, productText, sumText, termsOf } from "./series.js";

/**
 * The first `count` digits in base p, lowest first.
 * @param {bigint} value
 * @param {bigint} p
 * @param {number} count
 * @returns {bigint[]}
 */
function expand(value, p, count) {
    if (count <= 1 || value === 0n)
        return Array(count).fill(value % p);
    const low = count >> 1;
    const base = p ** BigInt(low);
    return expand(value % base, p, low).concat(expand(value / base, p, count - low));
}

/** @param {string} term @param {string[]} variables */
function degreeOf(term, variables) {
    let degree = 0;
    for (const [, name, exponent] of term.matchAll(/(\p{L}[\p{L}\d_]*)(?:\^(\d+))?/gu))
        degree += variables.includes(name) ? Number(exponent ?? 1) : 0;
    return degree;
}

/** "(2*a + 1)*t" becomes "2*a*t" and "1*t". @param {string} term */
function distribute(term) {
    const [, sum, monomial] = /^\((.*)\)(.*)$/.exec(term) ?? [];
    return sum ? termsOf(sum).map((part) => part + monomial) : [term];
}

/**
 * Digit k is the part of the center that lies in m^k and not in m^(k+1). In dimension one that is
 * written without its power of the uniformizer.
 * @param {string | string[]} center
 * @param {number} order
 * @param {string[]} variables of the ring
 * @param {bigint | null} p the prime in the maximal ideal, if there is one
 * @returns {string[]}
 */
export function digitsOf(center, order, variables, p) {
    if (Array.isArray(center))
        return center;
    /** @type {string[][]} */
    const parts = Array.from({ length: order }, () => []);
    for (const term of center === "0" ? [] : termsOf(center)) {
        const degree = degreeOf(term, variables);
        if (p === null) {
            parts[degree].push(term);
            continue;
        }
        for (const product of distribute(term)) {
            const [, coefficient, monomial] = /^(\d*)\*?(.*)$/.exec(product) ?? [];
            expand(BigInt(coefficient || 1), p, order - degree).forEach((digit, k) => {
                const scaled = variables.length > 0
                    ? productText(String(digit), powerText(String(p), k)) : String(digit);
                if (digit !== 0n)
                    parts[degree + k].push(productText(scaled, monomial || "1"));
            });
        }
    }
    return parts.map(sumText);
}
