// Numbers and sizes as people read them.

/** @param {number} value */
export function integer(value) {
    return Math.round(value).toLocaleString("en-US");
}

/** @param {number} value */
function threeDigits(value) {
    return value >= 100 ? integer(value) : value.toFixed(value >= 10 ? 1 : 2);
}

/** @param {number} seconds */
export function duration(seconds) {
    if (seconds < 1e-3)
        return `${integer(seconds * 1e6)} µs`;
    if (seconds < 1)
        return `${threeDigits(seconds * 1e3)} ms`;
    if (seconds < 120)
        return `${threeDigits(seconds)} s`;
    if (seconds < 7200)
        return `${integer(seconds / 60)} min`;
    return seconds < 172800 ? `${integer(seconds / 3600)} h` : `${integer(seconds / 86400)} days`;
}

/** @param {number} size */
export function bytes(size) {
    const power = Math.min(Math.floor(Math.log2(Math.max(size, 1)) / 10), 3);
    const unit = ["B", "KiB", "MiB", "GiB"][power];
    return `${power === 0 ? size : threeDigits(size / 1024 ** power)} ${unit}`;
}

/** @param {number} count @param {string} one @param {string} many */
export function counted(count, one, many = `${one}s`) {
    return `${count === 0 ? "No" : integer(count)} ${count === 1 ? one : many}`;
}

/** Cuts the middle out of a long text. @param {string} text @param {number} length */
export function shorten(text, length) {
    const kept = Math.floor((length - 1) / 2);
    return text.length <= length ? text : `${text.slice(0, kept)}…${text.slice(-kept)}`;
}

/** "max_depth" becomes "Max depth". @param {string} name */
export function words(name) {
    return name[0].toUpperCase() + name.slice(1).replaceAll("_", " ");
}
