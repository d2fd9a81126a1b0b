// Calls to the daemon. Paths are relative, so the page also works under a proxy's prefix.

import { askForToken, currentToken } from "./token.js";

/** @import { Job, JobDocument, Problem } from "./types.js" */

export class Refusal extends Error {
    /** @param {Problem} problem */
    constructor(problem) {
        super(problem.detail);
        this.problem = problem;
    }
}

/**
 * Throws a Refusal unless the reply is a success. Asks for a token for as long as one is wanted.
 * @param {string} path
 * @param {RequestInit} options
 * @returns {Promise<Response>}
 */
async function call(path, options = {}) {
    const token = currentToken();
    /** @type {Record<string, string>} */
    const headers = token ? { Authorization: `Bearer ${token}` } : {};
    const reply = await fetch(path, { ...options, headers }).catch((error) => {
        throw options.signal?.aborted ? error : new Error("The server cannot be reached.");
    });
    if (reply.ok)
        return reply;
    if (reply.status === 401 && (token !== currentToken() || await askForToken()))
        return call(path, options);
    const unexplained = { code: "internal", detail: `The server answered ${reply.status}.` };
    throw new Refusal(await reply.json().catch(() => unexplained));
}

/** @param {string} path @param {AbortSignal} [signal] */
export async function get(path, signal) {
    return (await call(path, { signal })).json();
}

/** @param {string} id */
export function jobPath(id) {
    return `v1/jobs/${encodeURIComponent(id)}`;
}

/** @param {Job} job @returns {Promise<JobDocument>} */
export async function submit(job) {
    return (await call("v1/jobs", { method: "POST", body: JSON.stringify(job) })).json();
}

/** @param {string} path of a job or a batch */
export function cancel(path) {
    return call(`${path}/cancel`, { method: "POST" });
}

/** @param {JobDocument} job */
export function hasEnded(job) {
    return job.state !== "queued" && job.state !== "running";
}

/**
 * Waits for a job to end, and gives its document without the result.
 * @param {string} id
 * @param {AbortSignal} signal
 * @param {(job: JobDocument) => void} onProgress
 * @returns {Promise<JobDocument>}
 */
export async function follow(id, signal, onProgress) {
    for (;;) {
        const job = await get(`${jobPath(id)}?result=false&wait=0.4`, signal);
        if (hasEnded(job))
            return job;
        onProgress(job);
    }
}

/**
 * A job as it was submitted, or null if that is longer than `maxBytes`.
 * @param {string} id
 * @param {number} maxBytes
 * @param {AbortSignal} signal
 * @returns {Promise<Job | null>}
 */
export async function submittedJob(id, maxBytes, signal) {
    const reply = await call(`${jobPath(id)}/input`, { signal });
    if (Number(reply.headers.get("Content-Length")) > maxBytes) {
        await reply.body?.cancel();
        return null;
    }
    return parseExactly(await reply.text());
}

/** Reads JSON, with integers that JavaScript would round as strings. @param {string} text */
export function parseExactly(text) {
    return JSON.parse(text.replace(/"(?:[^"\\]|\\.)*"|-?\d[\d.eE+-]*/g,
        (token) => (/^-?\d{16,}$/.test(token) ? `"${token}"` : token)));
}

/** A plain link would not carry the token. @param {string} path @param {string} fileName */
export async function download(path, fileName) {
    const link = document.createElement("a");
    link.href = URL.createObjectURL(await (await call(path)).blob());
    link.download = fileName;
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
