import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["dist", "target", "test-results"] },
  js.configs.recommended,
  { files: ["site/boot.js"], languageOptions: { sourceType: "script", globals: globals.browser } },
  { files: ["site/worker.js", "site/offline.js"], languageOptions: { globals: { ...globals.worker, ...globals.serviceworker } } },
  // Tests and benchmarks run in Node, and send functions into the page.
  { files: ["tests/**", "bench/**", "*.js"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
