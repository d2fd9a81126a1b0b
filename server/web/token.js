// The bearer token: kept for this tab alone, and asked for when the daemon wants one.

import { byId } from "./dom.js";

const KEY = "hensel-token";
const dialog = byId("sign-in", HTMLDialogElement);
const input = byId("token", HTMLInputElement);

/** @type {Promise<boolean> | null} shared by all the requests that are refused at once */
let question = null;

export function currentToken() {
    return sessionStorage.getItem(KEY);
}

/** @returns {Promise<boolean>} whether a token was given */
export function askForToken() {
    question ??= new Promise((resolve) => {
        byId("token-hint", HTMLElement).textContent = currentToken()
            ? "That token was not accepted."
            : "It is kept until you close this tab.";
        dialog.addEventListener("close", () => {
            const given = dialog.returnValue === "use";
            if (given)
                sessionStorage.setItem(KEY, input.value.trim());
            input.value = "";
            question = null;
            resolve(given);
        }, { once: true });
        dialog.returnValue = "";
        dialog.showModal();
    });
    return question;
}
