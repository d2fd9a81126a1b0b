// Run from the top of the tree: see web.mk.
import js from "@eslint/js";
import stylistic from "@stylistic/eslint-plugin";
import globals from "globals";

const MARKUP_SINKS = ["innerHTML", "outerHTML", "insertAdjacentHTML", "setHTMLUnsafe"];

export default [
    js.configs.recommended,
    {
        plugins: { style: stylistic },
        rules: {
            "eqeqeq": "error",
            "no-eval": "error",
            "no-var": "error",
            "prefer-const": "error",
            "no-restricted-properties": ["error", ...MARKUP_SINKS.map((property) => ({ property }))],
            "style/indent": ["error", 4],
            "style/max-len": ["error", 104],
            "style/quotes": ["error", "double", { avoidEscape: true }],
            "style/semi": "error",
        },
    },
    { files: ["server/web/*.js"], languageOptions: { globals: globals.browser } },
    {
        files: ["tests/**/*.js"],
        languageOptions: { globals: { ...globals.node, ...globals.browser } },
        rules: { "style/max-len": ["error", 112] },
    },
];
