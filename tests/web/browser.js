// Headless Chromium, from PATH or from $CHROMIUM.

import { execFileSync } from "node:child_process";

import { chromium } from "playwright-core";

import { PATIENCE } from "./daemon.js";

export function launchBrowser() {
    const found = () => execFileSync("sh", ["-c", "command -v chromium || command -v chromium-browser"]);
    return chromium.launch({
        executablePath: process.env.CHROMIUM ?? String(found()).trim(),
        args: ["--disable-gpu", "--disable-quic"],
    });
}

/** Also collects, in page.faults, uncaught errors, breaches of the CSP and requests to other hosts. */
export async function openPage(browser, url, options = {}) {
    const page = await browser.newPage({ viewport: { width: 1280, height: 860 }, ...options });
    page.setDefaultTimeout(PATIENCE * 1000);
    page.faults = [];
    page.on("pageerror", (error) => page.faults.push(error.message));
    page.on("console", (message) => {
        if (message.type() === "error" && !message.text().startsWith("Failed to load resource"))
            page.faults.push(message.text());
    });
    page.on("request", (request) => {
        if (new URL(request.url()).origin !== new URL(url).origin)
            page.faults.push(request.url());
    });
    await page.goto(url);
    await page.locator("nav [aria-current]").waitFor();
    return page;
}

export const card = (page, name) => page.getByRole("region", { name, exact: true });

/** Presses Solve, and waits until the job has ended or is refused. */
export async function solve(page) {
    await page.getByRole("button", { name: "Solve", exact: true }).click();
    await page.locator("#output:not([aria-busy])").waitFor();
}

/** Follows the link of a job that another client has submitted, and waits for its answer. */
export async function openJob(page, daemon, job) {
    const { id } = await daemon.post("/v1/jobs", job);
    await page.goto(`${daemon.url}/#/jobs/${id}`);
    await page.locator(`#output a[href$="${id}"]`).waitFor();
}
