import react from "@vitejs/plugin-react";
import { defineConfig } from "vite";
import { wgslLayouts } from "./build/wgsl-layouts.ts";

export default defineConfig({
  base: "./",
  plugins: [react(), wgslLayouts()],
  worker: { format: "es", plugins: () => [wgslLayouts()] },
  build: { outDir: "dist/lab", chunkSizeWarningLimit: 700 },
});
