// One view is live at a time.

let current = new AbortController();

/** Stops the requests of the view before, and gives the signal that will stop this one's. */
export function beginView() {
    current.abort();
    current = new AbortController();
    return current.signal;
}
