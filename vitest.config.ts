import { playwright } from "@vitest/browser-playwright";
import { defineConfig } from "vitest/config";
import { wgsl } from "./build/wgsl.ts";
import { findBrowser, WEBGPU_FLAGS } from "./test/support/browser.ts";

const browser = findBrowser();

/** Real WGSL, in Chromium. */
const shaderProject = (name: string, include: string[], exclude: string[] = []) => ({
  plugins: [wgsl()],
  optimizeDeps: { include: ["comlink", "ml-matrix", "fast-check"] },
  test: {
    name,
    include,
    exclude,
    testTimeout: 120_000,
    fileParallelism: false,
    browser: {
      enabled: true,
      headless: true,
      screenshotFailures: false,
      provider: playwright({ launchOptions: { ...browser, args: WEBGPU_FLAGS } }),
      instances: [{ browser: "chromium" as const }],
    },
  },
});

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [
      {
        plugins: [wgsl()],
        test: {
          name: "unit",
          include: ["src/**/*.test.ts", "test/**/*.test.ts", "build/**/*.test.ts"],
          exclude: ["**/*.gpu.test.ts", "**/*.slow.test.ts"],
          // This only ends a test that hangs. The longest takes about a minute on two slow cores.
          testTimeout: 180_000,
        },
      },
      { plugins: [wgsl()], test: { name: "slow", include: ["{src,test}/**/*.slow.test.ts"], testTimeout: 600_000 } },
      shaderProject("shaders", ["src/**/*.gpu.test.ts"], ["**/*.slow.gpu.test.ts"]),
      shaderProject("slow-shaders", ["src/**/*.slow.gpu.test.ts"]),
    ],
  },
});
