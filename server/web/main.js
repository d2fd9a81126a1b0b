// Shows the view that the address names: #/, #/jobs/ID, #/monitor or #/batches/ID.

import { byId } from "./dom.js";
import { openMonitor } from "./monitor.js";
import { openExamples, openJob } from "./workbench.js";

function route() {
    const [, view, id] = location.hash.split("/");
    const page = view === "monitor" || view === "batches" ? "monitor" : "workbench";
    for (const name of ["workbench", "monitor"]) {
        byId(name, HTMLElement).hidden = name !== page;
        byId(`to-${name}`, HTMLElement).ariaCurrent = name === page ? "page" : null;
    }
    document.title = page === "monitor" ? "Monitor · Hensel" : "Hensel";
    if (page === "monitor")
        openMonitor(id);
    else if (view === "jobs" && id)
        openJob(id);
    else
        openExamples();
}

addEventListener("hashchange", route);
route();
