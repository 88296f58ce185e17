import react from "@vitejs/plugin-react";
import { defineConfig } from "vite";
import { wgslLayouts } from "./build/wgsl-layouts.ts";
import { VitePWA } from "vite-plugin-pwa";

export default defineConfig({
  base: "./",
  plugins: [
    react(),
    wgslLayouts(),
    VitePWA({
      injectRegister: false,
      manifest: {
        name: "Bridge Lab",
        short_name: "Bridge Lab",
        theme_color: "#1d2330",
        icons: [{ src: "icon.svg", sizes: "any", type: "image/svg+xml" }],
      },
      workbox: {
        globPatterns: ["**/*.{html,js,css,svg,woff2}"],
        clientsClaim: true,
        // The page comes from the network when there is one, because `bridge-lab FILE` writes the file into it.
        directoryIndex: null,
        navigateFallback: null,
        runtimeCaching: [
          {
            urlPattern: ({ request }) => request.mode === "navigate",
            handler: "NetworkOnly",
            options: { precacheFallback: { fallbackURL: "index.html" } },
          },
        ],
      },
    }),
  ],
  worker: { format: "es", plugins: () => [wgslLayouts()] },
  build: {
    outDir: "dist/lab",
    chunkSizeWarningLimit: 700,
    // One file for all that the first picture needs compresses better than thirty.
    rolldownOptions: { output: { codeSplitting: { groups: [{ name: "lab", tags: ["$initial"] }] } } },
  },
});
