// Jobs ended per second, from the daemon's running total as the monitor samples it.

import { svg } from "./dom.js";
import { integer } from "./format.js";

/** @import { Status } from "./types.js" */

const WINDOW_SECONDS = 60;

export class Throughput {
    /** @type {Status[]} */
    samples = [];

    /** @param {Status} status */
    add(status) {
        // After a restart the daemon's clock and total begin again, and older samples go.
        this.samples = [...this.samples.filter((sample) => {
            const age = status.uptime_seconds - sample.uptime_seconds;
            return age > 0 && age <= WINDOW_SECONDS && sample.finished_total <= status.finished_total;
        }), status];
    }

    /** @param {number} from @param {number} to indices of samples */
    rate(from, to) {
        const [a, b] = [this.samples[from], this.samples[to]];
        return (b.finished_total - a.finished_total) / (b.uptime_seconds - a.uptime_seconds);
    }

    /** The mean over the last few seconds. */
    text() {
        const last = this.samples.length - 1;
        if (last < 1)
            return "–";
        const rate = this.rate(Math.max(last - 5, 0), last);
        return rate >= 10 || rate === 0 ? integer(rate) : rate.toFixed(1);
    }

    /** The last minute, with the present at the right. */
    chart() {
        const now = this.samples[this.samples.length - 1].uptime_seconds;
        const rates = this.samples.slice(1).map((_, i) => this.rate(i, i + 1));
        const peak = Math.max(...rates, 0);
        const x = (/** @type {number} */ i) =>
            WINDOW_SECONDS - now + this.samples[i].uptime_seconds;
        const bars = rates.map((rate, i) => svg("rect", {
            class: "bar measure-0", x: x(i), width: (x(i + 1) - x(i)) * 0.8,
            y: 100 - 100 * rate / (peak || 1), height: 100,
        }));
        const element = svg("svg", {
            class: "throughput", viewBox: `0 0 ${WINDOW_SECONDS} 100`, preserveAspectRatio: "none",
            role: "img", "aria-label": "Jobs ended per second over the last minute",
        }, ...bars);
        return { element, peak };
    }
}
