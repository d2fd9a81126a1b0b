// The pieces that every view is made of.

import { fill, html, svg } from "./dom.js";

/** @typedef {import("./dom.js").Child} Child */

/** @param {string} title @param {Child[]} tools beside the title @param {...Child} body */
export function card(title, tools, ...body) {
    return html("section", { class: "card", "aria-label": title },
        html("header", {}, html("h2", {}, title), ...tools), ...body);
}

/** @param {string} label @param {(pressed: HTMLButtonElement) => unknown} action */
export function button(label, action) {
    const element = html("button", { type: "button", class: "small" }, label);
    element.addEventListener("click", async () => {
        try {
            await action(element);
        } catch (error) {
            element.closest("header")?.after(problem(error));
        }
    });
    return element;
}

/** @param {unknown} error */
export function problem(error) {
    const text = error instanceof Error ? error.message : String(error);
    return html("p", { class: "problem", role: "alert" }, text);
}

/** @param {...Child} text */
export function hint(...text) {
    return html("p", { class: "hint" }, ...text);
}

/** @param {string} state */
export function badge(state) {
    return html("span", { class: `badge ${state}` }, state);
}

/** @param {string} label @param {number | undefined} fraction */
export function progressBar(label, fraction) {
    return html("progress", { max: 1, value: fraction, "aria-label": label });
}

/** @param {string} className @param {[string, Child][]} entries those without a value are dropped */
export function figures(className, entries) {
    return html("dl", { class: className }, ...entries.map(([name, value]) =>
        value && html("div", {}, html("dt", {}, name), html("dd", {}, value))));
}

/**
 * @typedef {{ title: string, class?: string }} Column
 * @param {Column[]} columns
 * @param {{ id?: string, cells: Child[] }[]} rows
 */
export function table(columns, rows) {
    const heads = columns.map((c) => html("th", { scope: "col", class: c.class }, c.title));
    const body = rows.map((row) => html("tr", { id: row.id },
        ...row.cells.map((cell, i) => html("td", { class: columns[i].class }, cell))));
    return html("table", {}, html("thead", {}, html("tr", {}, ...heads)),
        html("tbody", {}, ...body));
}

/**
 * @typedef {{ height: number, shapes: Child[] }} Drawing
 * @param {string} description
 * @param {number} width
 * @param {Drawing} drawing
 */
function canvas(description, width, { height, shapes }) {
    const viewBox = `0 0 ${width} ${height}`;
    // A screen reader does not look for links inside an image.
    const role = shapes.some((shape) => shape instanceof SVGAElement) ? "group" : "img";
    return svg("svg", { viewBox, role, "aria-label": description }, ...shapes);
}

/**
 * A picture that is drawn again for each width, so that its text keeps one size on any screen.
 * @param {string} description
 * @param {(width: number) => Drawing} draw
 */
export function picture(description, draw) {
    const frame = html("div", { class: "picture" });
    let drawnWidth = 0;
    const redraw = () => {
        if (frame.clientWidth === 0 || frame.clientWidth === drawnWidth)
            return;
        drawnWidth = frame.clientWidth;
        fill(frame, canvas(description, drawnWidth, draw(drawnWidth)));
    };
    new ResizeObserver(() => requestAnimationFrame(redraw)).observe(frame);
    return frame;
}

/** @param {string} className @param {number} x @param {number} y @param {string} text */
export function label(className, x, y, text) {
    return svg("text", { class: className, x, y }, text);
}

/** @param {string} className @param {number[]} ends x1, y1, x2, y2 */
export function line(className, ...ends) {
    return svg("line", { class: className, x1: ends[0], y1: ends[1], x2: ends[2], y2: ends[3] });
}
