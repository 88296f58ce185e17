/** Builds the one script that defines <bridge-lab-view>, beside the lab and into the Python package. */

import { readFileSync, writeFileSync } from "node:fs";
import react from "@vitejs/plugin-react";
import { build, defineConfig, type Plugin, type Rolldown } from "vite";
import { wgsl } from "./build/wgsl.ts";
import lab from "./vite.config.ts";

const FILE = "bridge-lab-view.js";

/** Otherwise d3 brings along its transitions, which the view does not use. */
const usedPartsOfD3: Plugin = {
  name: "used-parts-of-d3",
  transform: (code, id) => (id.includes("node_modules/d3") ? { code, moduleSideEffects: false } : null),
};

/** The whole view as the body of a function, so that each element can have its own copy of the lab's stores. */
const viewAsFunction: Plugin = {
  name: "view-as-function",
  resolveId: (id) => (id === "virtual:view" ? `\0${id}` : null),
  async load(id) {
    if (id !== "\0virtual:view") return null;
    const [{ output }] = (await build({
      configFile: false,
      logLevel: "warn",
      publicDir: false,
      resolve: lab.resolve,
      define: { "process.env.NODE_ENV": '"production"' },
      plugins: [react(), wgsl(), usedPartsOfD3],
      worker: { plugins: () => [wgsl()] },
      build: {
        write: false,
        lib: { entry: "src/element/view/view.tsx", name: "view", formats: ["iife"] },
      },
    })) as Rolldown.RolldownOutput[];
    return `export default function () { ${output[0].code}; return view; }`;
  },
  closeBundle() {
    // The byte order mark makes browsers read the script as UTF-8, even on a page that declares no encoding.
    const script = `\uFEFF${readFileSync(`dist/lab/${FILE}`, "utf8")}`;
    for (const folder of ["dist/lab", "python/bridge_lab/built"]) writeFileSync(`${folder}/${FILE}`, script);
  },
};

export default defineConfig({
  plugins: [viewAsFunction],
  publicDir: false,
  build: {
    outDir: "dist/lab",
    emptyOutDir: false,
    lib: { entry: "src/element/element.ts", name: "bridgeLabView", formats: ["iife"], fileName: () => FILE },
  },
});
