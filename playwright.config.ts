import { defineConfig } from "@playwright/test";
import { findBrowser, WEBGPU_FLAGS } from "./test/support/browser.ts";

const browser = findBrowser();
const PORT = Number(process.env.TEST_PORT ?? 4317);
/** This replaces Playwright's own list. The first four stop a desktop Chrome from rendering its toolbar for every test. */
const UNNEEDED = [
  "WebUIOmniboxPopup",
  "WebUIOmniboxAimPopup",
  "InitialWebUI",
  "PreloadTopChromeWebUI",
  "AimEnabled",
  "HttpsUpgrades",
  "HttpsFirstBalancedModeAutoEnable",
  "LensOverlay",
  "MediaRouter",
  "NetworkTimeServiceQuerying",
  "OptimizationHints",
  "PaintHolding",
  "PreconnectToSearch",
];
/** The lab needs nothing beyond loopback, so neither does its browser. */
const QUIET = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  `--disable-features=${UNNEEDED.join()}`,
];
/** Without a GPU, the page's text and lines are drawn much faster by the CPU than through an emulated one. */
const PLAIN_RASTER = "--disable-gpu-rasterization";

/** A name for loopback that the browser does not trust, as it would not a classroom's server. */
const CLASSROOM = "--host-resolver-rules=MAP classroom.test 127.0.0.1";

const EXPERT = { name: "bridge-lab/panels", value: '{"layers":true,"shape":true,"drift":true,"timing":true}' };

export default defineConfig({
  testDir: "e2e",
  fullyParallel: true,
  workers: 2,
  forbidOnly: true,
  // This only ends a test that hangs. The longest take over a minute and a half on two slow cores.
  timeout: 300_000,
  expect: { timeout: 20_000 },
  reporter: "list",
  use: {
    baseURL: `http://127.0.0.1:${PORT}/`,
    viewport: { width: 1280, height: 720 },
    reducedMotion: "reduce",
    serviceWorkers: "block",
    actionTimeout: 20_000,
    // Most tests are of an expert, who keeps the tools, the layers and every section open.
    storageState: { cookies: [], origins: [{ origin: `http://127.0.0.1:${PORT}`, localStorage: [EXPERT] }] },
  },
  projects: [
    {
      name: "webgpu",
      grep: /@gpu|@both/,
      use: { launchOptions: { ...browser, args: [...QUIET, ...WEBGPU_FLAGS, PLAIN_RASTER] } },
    },
    { name: "cpu", grepInvert: /@gpu/, use: { launchOptions: { ...browser, args: [...QUIET, CLASSROOM] } } },
  ],
  webServer: { command: `node dist/node/cli.js open --host 127.0.0.1 --port ${PORT}`, port: PORT },
});
