"use strict";

const js = require("@eslint/js");
const globals = require("globals");

module.exports = [
  js.configs.recommended,
  { rules: { eqeqeq: "error", "no-var": "error", "prefer-const": "error" } },
  { files: ["**/*.js"], languageOptions: { sourceType: "commonjs" } },
  // The rule book loads classic scripts, which share their top-level names.
  { files: ["spec-tests/src/book/assets/*.js"], languageOptions: { sourceType: "script" } },
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
