import { defineConfig } from "@playwright/test";
import base from "../playwright.config.ts";

export default defineConfig({
  ...base,
  testDir: ".",
  testMatch: "monkey.spec.ts",
  timeout: 1_800_000,
  metadata: { monkeyActions: 2000 },
  webServer: { ...base.webServer, cwd: ".." },
});
