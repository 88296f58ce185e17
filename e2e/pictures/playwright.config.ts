import { defineConfig } from "@playwright/test";
import { PICTURE_SCALE } from "../../build/manual/picture-scale.ts";
import base from "../../playwright.config.ts";
import { NEWCOMER } from "../lab.ts";

export default defineConfig({
  ...base,
  testDir: ".",
  testMatch: "pictures.ts",
  outputDir: "../../test-results",
  workers: 1,
  use: { ...base.use, ...NEWCOMER, viewport: { width: 1280, height: 660 }, deviceScaleFactor: PICTURE_SCALE },
  // On the CPU back end, the pictures do not depend on a graphics card.
  projects: base.projects.filter(({ name }) => name === "cpu"),
  webServer: { ...base.webServer, cwd: "../.." },
});
