import { writeFileSync } from "node:fs";
import { test as base, expect } from "@playwright/test";
import { freePort, Server } from "../tests/support/server";
import { newProfile, startFirefox } from "./firefox";
import { type Driver, Tab } from "./tab";
import { startWebKit } from "./webkit";

interface Fixtures {
  /** Opens a page for one more person. Its last look is saved in test-results, and any error in it fails the test. */
  newTab: () => Promise<Tab>;
  tab: Tab;
}

export const test = base.extend<Fixtures, { newDriver: () => Promise<Driver> }>({
  newDriver: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's dependencies from this pattern.
    async ({}, use, { project }) => {
      if (project.name === "webkit") return use(startWebKit);
      const browser = await startFirefox();
      await use(() => newProfile(browser));
      await browser.close();
    },
    { scope: "worker" },
  ],

  newTab: async ({ newDriver }, use, info) => {
    const server = new Server(await freePort(), ["--public-url", "https://school.example"]);
    const tabs: Tab[] = [];
    try {
      await server.start();
      await use(async () => {
        const tab = new Tab(await newDriver(), server.url);
        tabs.push(tab);
        return tab;
      });
      for (const [i, tab] of tabs.entries()) {
        writeFileSync(info.outputPath(`tab-${i}.png`), await tab.driver.screenshot());
        expect(await tab.errors(), "errors in the page").toEqual([]);
      }
    } finally {
      await Promise.allSettled(tabs.map(({ driver }) => driver.close()));
      await server.stop();
    }
  },

  tab: async ({ newTab }, use) => use(await newTab()),
});

export { expect };
