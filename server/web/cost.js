// What a job cost, and the command that would run it again.

import { html } from "./dom.js";
import { bytes, duration, integer, words } from "./format.js";
import { currentToken } from "./token.js";
import { button, card, figures } from "./widgets.js";

/** @import { Cost, Job } from "./types.js" */

const MAX_INLINE_JOB = 4000;

/** @param {Cost} cost */
export function costCard(cost) {
    const time = (/** @type {number | undefined} */ seconds) =>
        seconds !== undefined && duration(seconds);
    return card("Cost", [],
        figures("figures", [
            ["Algorithm", cost.algorithm],
            ["Solving", time(cost.solve_seconds)],
            ["In all", time(cost.wall_seconds)],
            ["CPU", time(cost.cpu_seconds)],
            ["Queued", time(cost.queue_seconds)],
            ["Peak memory", cost.peak_memory_bytes ? bytes(cost.peak_memory_bytes) : null],
        ]),
        figures("counters",
            Object.entries(cost.counters ?? {}).map(([name, n]) => [words(name), integer(n)])));
}

/** @param {string} text */
function quoted(text) {
    return `'${text.replaceAll("'", "'\\''")}'`;
}

/**
 * @param {Job | null} job null if it is too long to have been read
 * @param {() => Promise<void>} save downloads the job as job.json
 */
export function curlCard(job, save) {
    const body = JSON.stringify(job);
    const inline = job !== null && body.length <= MAX_INLINE_JOB;
    const command = html("pre", {}, [
        `curl ${quoted(new URL("v1/jobs?wait=60", document.baseURI).href)}`,
        ...(currentToken() ? ['-H "Authorization: Bearer $HENSEL_TOKEN"'] : []),
        inline ? `-d ${quoted(body)}` : "--data-binary @job.json",
    ].join(" \\\n  "));
    const copy = button("Copy", async (pressed) => {
        getSelection()?.selectAllChildren(command);
        // Over plain HTTP there is no clipboard, and the selection has to do.
        await navigator.clipboard?.writeText(command.textContent);
        pressed.textContent = navigator.clipboard ? "Copied" : "Selected";
    });
    return card("The same with curl", [!inline && button("Download job.json", save), copy], command);
}
