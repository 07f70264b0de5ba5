import { defineConfig } from "@playwright/test";
import { findProgram } from "./tests/support/programs";

// For every context, a full Chromium starts two address-bar pages and a spare renderer, which slows every test.
// Naming features replaces Playwright's list of them, so those that matter here are named again.
const disabledFeatures = [
  "WebUIOmniboxPopup",
  "WebUIOmniboxAimPopup",
  "WebUIOmniboxFullPopup",
  "AimEnabled",
  "AvoidUnnecessaryBeforeUnloadCheckSync",
  "DestroyProfileOnBrowserClose",
  "HttpsUpgrades",
  "LensOverlay",
  "MediaRouter",
  "NetworkTimeServiceQuerying",
  "OptimizationHints",
  "PaintHolding",
  "PreconnectToSearch",
  "SpareRendererForSitePerProcess",
  "SuppressFullscreenFromUnfocusedView",
];

export default defineConfig({
  globalSetup: "./tests/support/build.ts",
  // The simulation needs a core of its own beside the browser's.
  workers: 1,
  forbidOnly: true,
  timeout: 120_000,
  expect: { timeout: 30_000 },
  reporter: "list",
  use: {
    viewport: { width: 1366, height: 768 },
    actionTimeout: 30_000,
    screenshot: "only-on-failure",
    launchOptions: {
      // With none, Playwright uses its own.
      executablePath: process.env.CHROMIUM ?? findProgram("chromium", "chromium-browser", "google-chrome"),
      args: ["--disable-gpu", "--disable-quic", `--disable-features=${disabledFeatures}`],
    },
  },
  projects: [
    { name: "tests", testDir: "tests" },
    { name: "firefox", testDir: "journeys" },
    { name: "webkit", testDir: "journeys" },
    { name: "nginx", testDir: "tools", testMatch: "nginx.ts" },
    { name: "bench", testDir: "tools", testMatch: "bench.ts" },
    { name: "pictures", testDir: "tools", testMatch: "pictures.ts" },
  ],
});
