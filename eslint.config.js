import js from "@eslint/js";
import reactHooks from "eslint-plugin-react-hooks";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

/** Refuses `useStore.setState` on a store that was imported, so that each has its writers in one file. */
const noForeignWrites = {
  create: (context) => ({
    "MemberExpression[property.name='setState'][object.type='Identifier']"({ object }) {
      const { references } = context.sourceCode.getScope(object);
      const [definition] = references.find(({ identifier }) => identifier === object)?.resolved?.defs ?? [];
      if (definition?.type === "ImportBinding")
        context.report({ node: object, message: `Write ${object.name} through a named action of its own module.` });
    },
  }),
};

const PACKED_DECLARATION = {
  selector:
    "VariableDeclarator[id.type='ArrayPattern']:matches([init.type='ArrayExpression'], [init.expression.type='ArrayExpression'])",
  message: "Declare each variable on its own line, and not as `const [a, b] = [x, y]`.",
};

export default defineConfig(
  { ignores: ["dist", "test-results", "python/bridge_lab/built", "**/.*_cache"] },
  js.configs.recommended,
  typescript.configs.strict,
  { rules: { "no-restricted-syntax": ["error", PACKED_DECLARATION] } },
  {
    files: ["python/**/*.js", "build/manual/search-script.js"],
    languageOptions: {
      globals: {
        document: "readonly",
        fetch: "readonly",
        history: "readonly",
        location: "readonly",
        URLSearchParams: "readonly",
      },
    },
  },
  {
    files: ["src/**/*.{ts,tsx}"],
    ignores: ["**/*.test.ts"],
    plugins: { stores: { rules: { "no-foreign-writes": noForeignWrites } } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "stores/no-foreign-writes": "error",
      // The import rules cannot see a worker's address, so it may not lead out of the folder.
      "no-restricted-syntax": [
        "error",
        PACKED_DECLARATION,
        {
          selector: "NewExpression[callee.name='Worker'] Literal[value=/^\\.\\./]",
          message: "Start a worker from the folder that holds its entry file.",
        },
      ],
    },
  },
  {
    files: ["src/{ui,element}/**/*.{ts,tsx}"],
    extends: [reactHooks.configs.flat.recommended],
    rules: { "react-hooks/exhaustive-deps": ["error", { additionalHooks: "useAnalysis" }] },
  },
);
