// Runs a job under each of its kind's algorithms, and charts what they cost.

import { cancel, follow, jobPath, Refusal, submit } from "./client.js";
import { fill, svg } from "./dom.js";
import { duration, integer } from "./format.js";
import { algorithmsOf } from "./kinds.js";
import { badge, button, card, hint, label, picture } from "./widgets.js";

/** @import { Cost, Job, Problem } from "./types.js" */
/** @typedef {{ algorithm: string, state: string, id?: string, cost?: Cost, error?: Problem }} Run */

const TIME_LIMIT = 20;
const ROW = 54;

/** @type {{ name: string, of: (cost: Cost) => number, text: (value: number) => string }[]} */
const MEASURES = [
    { name: "Solving time", of: (cost) => cost.solve_seconds ?? 0, text: duration },
    {
        name: "Coefficients multiplied",
        of: (cost) => cost.counters?.multiplied_coefficients ?? 0,
        text: integer,
    },
];

/** @param {Run[]} runs @param {number} width */
function draw(runs, width) {
    const left = 136;
    const legend = MEASURES.flatMap(({ name }, m) => [
        svg("rect", { class: `bar measure-${m}`, x: m * left, y: 3, width: 11, height: 11, rx: 2 }),
        label("axis", m * left + 17, 13, name),
    ]);
    const rows = runs.flatMap(({ algorithm, state, id, cost, error }, i) => {
        const y = 36 + i * ROW;
        const name = label("note", 0, y + 22, algorithm);
        const title = id ? svg("a", { href: `#/jobs/${id}` }, name) : name;
        if (!cost)
            return [title, label("axis", left, y + 22, (error?.code ?? state).replace("_", " "))];
        return [title, ...MEASURES.flatMap(({ of, text }, m) => {
            const largest = Math.max(...runs.map((run) => (run.cost ? of(run.cost) : 0)));
            const length = Math.max((width - left - 96) * of(cost) / (largest || 1), 2);
            const box = { x: left, y: y + m * 19, width: length, height: 16, rx: 3 };
            return [svg("rect", { class: `bar measure-${m}`, ...box }),
                label("", left + length + 7, box.y + 12, text(of(cost)))];
        })];
    });
    return { height: 24 + runs.length * ROW, shapes: [...legend, ...rows] };
}

/** @param {Run} run @param {Job} job @param {AbortSignal} signal */
async function measure(run, job, signal) {
    try {
        const { id } = await submit({ time_limit: TIME_LIMIT, ...job, algorithm: run.algorithm });
        run.id = id;
        const { state, cost, error } = await follow(id, signal, () => {});
        Object.assign(run, { state, error, cost: state === "succeeded" ? cost : undefined });
    } catch (error) {
        if (signal.aborted && run.id)
            await cancel(jobPath(run.id));
        if (!(error instanceof Refusal) || error.problem.code === "unauthorized")
            throw error;
        Object.assign(run, { state: "failed", error: error.problem });
    }
}

/**
 * The algorithms run in turn, so that none takes time from another. A job that is wrong in itself
 * fails under the first, and is then refused as a whole.
 * @param {HTMLElement} output
 * @param {Job} job
 * @param {AbortSignal} signal
 */
export async function compare(output, job, signal) {
    /** @type {Run[]} */
    const runs = algorithmsOf(job.kind).map((algorithm) => ({ algorithm, state: "waiting" }));
    const skip = button("Skip this one", () => {
        const id = runs.find((run) => run.state === "running")?.id;
        return id && cancel(jobPath(id));
    });
    const show = (/** @type {boolean} */ done) => fill(output,
        card("Algorithms compared", done ? [] : [badge("running"), skip],
            picture("Time and products of each algorithm", (width) => draw(runs, width)),
            ...runs.map((run) => run.error && hint(`${run.algorithm}: ${run.error.detail}`)),
            hint(`One run each, of at most ${job.time_limit ?? TIME_LIMIT} s. `,
                "Times vary from run to run; the count does not.")));
    for (const run of runs) {
        run.state = "running";
        show(false);
        await measure(run, job, signal);
        signal.throwIfAborted();
        if (run === runs[0] && run.error?.code.startsWith("invalid_"))
            throw new Refusal(run.error);
    }
    show(true);
}
