import js from "@eslint/js";
import reactHooks from "eslint-plugin-react-hooks";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

/** Which layers each layer may import from. */
const LAYERS = {
  math: [],
  problem: ["math"],
  gpu: ["math", "problem", "wgsl"],
  ui: ["math", "problem", "gpu"],
  cli: ["math", "problem"],
};
const UI_PACKAGES = ["react", "react-dom", "zustand", "zundo", "radix-ui", "three"];

function importRules([layer, allowed]) {
  const forbidden = [...Object.keys(LAYERS), "wgsl"].filter((other) => other !== layer && !allowed.includes(other));
  const outward = `^(\\.\\./)+(${forbidden.join("|")})/`;
  const message = `src/${layer} may import only from: ${[layer, ...allowed].join(", ")}.`;
  const patterns = [
    { regex: outward, message },
    ...(layer === "ui" ? [] : [{ group: UI_PACKAGES, message: "Only src/ui may use this package." }]),
    ...(layer === "cli" ? [] : [{ group: ["node:*"], message: "Only src/cli may use Node's modules." }]),
  ];
  const dynamicImport = `ImportExpression[source.value=/${outward.replaceAll("/", "\\u002f")}/]`;
  return {
    files: [`src/${layer}/**`],
    ignores: ["**/*.test.ts", "**/*.css"],
    rules: {
      "no-restricted-imports": ["error", { patterns }],
      "no-restricted-syntax": ["error", { selector: dynamicImport, message }],
    },
  };
}

export default defineConfig(
  { ignores: ["dist", "test-results"] },
  js.configs.recommended,
  typescript.configs.strict,
  {
    files: ["src/**/*.{ts,tsx}"],
    ignores: ["**/*.test.ts"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  { files: ["src/ui/**/*.{ts,tsx}"], ...reactHooks.configs.flat.recommended },
  Object.entries(LAYERS).map(importRules),
);
