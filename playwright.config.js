import { defineConfig } from "@playwright/test";
import { launchOptions } from "./tests/support/site.js";

export default defineConfig({
  testDir: "tests",
  timeout: 120_000,
  expect: { timeout: 40_000 },
  workers: 1,
  forbidOnly: Boolean(process.env.CI),
  reporter: "list",
  use: { launchOptions: launchOptions(), viewport: { width: 1280, height: 900 }, actionTimeout: 40_000 },
});
