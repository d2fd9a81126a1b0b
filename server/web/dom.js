// Builds elements. Strings always become text nodes, so no input is ever read as markup.

/** @typedef {Node | string | false | null | undefined} Child */
/** @typedef {Record<string, string | number | boolean | undefined>} Attributes */

/**
 * @template {Element} E
 * @param {E} element
 * @param {Attributes} attributes left out when false or undefined
 * @param {Child[]} children
 * @returns {E}
 */
function build(element, attributes, children) {
    for (const [name, value] of Object.entries(attributes)) {
        if (value !== false && value !== undefined)
            element.setAttribute(name, value === true ? "" : String(value));
    }
    return fill(element, ...children);
}

/**
 * Replaces an element's children.
 * @template {Element} E
 * @param {E} element
 * @param {...Child} children
 * @returns {E}
 */
export function fill(element, ...children) {
    element.replaceChildren(...children.flatMap((child) => (child ? [child] : [])));
    return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {...Child} children
 */
export function html(tag, attributes = {}, ...children) {
    return build(document.createElement(tag), attributes, children);
}

/** @param {string} tag @param {Attributes} attributes @param {...Child} children */
export function svg(tag, attributes = {}, ...children) {
    return build(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/** @param {string} tag @param {Attributes} attributes @param {...Child} children */
export function mathml(tag, attributes = {}, ...children) {
    const element = document.createElementNS("http://www.w3.org/1998/Math/MathML", tag);
    return build(element, attributes, children);
}

/**
 * An element of index.html.
 * @template {HTMLElement} E
 * @param {string} id
 * @param {new () => E} type
 * @returns {E}
 */
export function byId(id, type) {
    const element = document.getElementById(id);
    if (!(element instanceof type))
        throw new Error(`#${id} is missing from the page`);
    return element;
}

/**
 * Makes the children of `old` look like those of `fresh`. Nodes that can stay do, so that focus, a
 * selection or a click under way outlives a refresh. Listeners are not copied.
 * @param {Node} old
 * @param {Node} fresh
 */
export function patch(old, fresh) {
    const key = (/** @type {Node} */ node) => node instanceof Element ? node.id : "";
    const wanted = [...fresh.childNodes];
    const keys = new Set(wanted.map(key));
    for (const node of [...old.childNodes].filter((child) => key(child) && !keys.has(key(child))))
        node.remove();
    wanted.forEach((want, i) => {
        const have = old.childNodes[i];
        if (have?.nodeName !== want.nodeName || key(have) !== key(want)) {
            old.insertBefore(want, have ?? null);
        } else if (have instanceof Element && want instanceof Element) {
            for (const name of have.getAttributeNames().filter((n) => !want.hasAttribute(n)))
                have.removeAttribute(name);
            for (const { name, value } of want.attributes)
                have.setAttribute(name, value);
            patch(have, want);
        } else if (have.nodeValue !== want.nodeValue) {
            have.nodeValue = want.nodeValue;
        }
    });
    while (old.childNodes.length > wanted.length)
        old.lastChild?.remove();
}
