import { playwright } from "@vitest/browser-playwright";
import { defineConfig } from "vitest/config";
import { wgslLayouts } from "./build/wgsl-layouts.ts";
import { findBrowser, WEBGPU_FLAGS } from "./test/support/browser.ts";

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [
      {
        plugins: [wgslLayouts()],
        test: {
          name: "unit",
          include: ["src/**/*.test.ts", "test/**/*.test.ts"],
          exclude: ["**/*.gpu.test.ts"],
          testTimeout: 60_000,
        },
      },
      {
        plugins: [wgslLayouts()],
        optimizeDeps: { include: ["comlink", "ml-matrix", "fast-check"] },
        test: {
          name: "shaders",
          include: ["src/**/*.gpu.test.ts"],
          testTimeout: 120_000,
          fileParallelism: false,
          browser: {
            enabled: true,
            headless: true,
            screenshotFailures: false,
            provider: playwright({ launchOptions: { ...(await findBrowser()), args: WEBGPU_FLAGS } }),
            instances: [{ browser: "chromium" }],
          },
        },
      },
    ],
  },
});
