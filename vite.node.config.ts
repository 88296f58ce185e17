import { defineConfig, type Plugin } from "vite";
import { wgsl } from "./build/wgsl.ts";
import manifest from "./package.json" with { type: "json" };
import { jsonSchema } from "./src/problem/schema/schema.ts";

const emitSchema: Plugin = {
  name: "emit-json-schema",
  generateBundle() {
    this.emitFile({ type: "asset", fileName: "problem.schema.json", source: JSON.stringify(jsonSchema(), null, 2) });
  },
};

/** The package `bridge-lab` installs its dependencies. All else is bundled, as it is in the lab. */
const FOR_NPM = {
  external: [...Object.keys(manifest.dependencies), ...Object.keys(manifest.peerDependencies)],
  outDir: "dist/node",
  input: {
    cli: "src/cli/main.ts",
    index: "src/index.ts",
    "progress.worker": "src/cli/progress.worker.ts",
    "simulate.worker": "src/cli/simulate.worker.ts",
  },
};

/** The Python package has no `node_modules`. */
const FOR_PYTHON = { external: [], outDir: "python/bridge_lab/built", input: { engine: "src/engine/main.ts" } };

const markAsModules: Plugin = {
  name: "mark-as-modules",
  generateBundle() {
    this.emitFile({ type: "asset", fileName: "package.json", source: '{ "type": "module" }\n' });
  },
};

export default defineConfig(({ mode }) => {
  const { external, outDir, input } = mode === "python" ? FOR_PYTHON : FOR_NPM;
  return {
    plugins: [mode === "python" ? markAsModules : emitSchema, wgsl()],
    publicDir: false,
    define: { "process.env.NODE_ENV": '"production"' },
    ssr: { noExternal: true, external },
    build: { ssr: true, target: "node20", outDir, emitAssets: true, rolldownOptions: { input } },
  };
});
