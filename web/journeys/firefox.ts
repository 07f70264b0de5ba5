// A stock Firefox, by Puppeteer over WebDriver BiDi. Playwright sends commands that Firefox ESR lacks.

import { type Browser, launch } from "puppeteer-core";
import { findProgram } from "../tests/support/programs";
import type { Driver } from "./tab";

/** No updates, telemetry or other traffic of its own. */
const quiet = {
  "app.normandy.enabled": false,
  "app.update.auto": false,
  "browser.region.network.url": "",
  "datareporting.healthreport.uploadEnabled": false,
  "datareporting.policy.dataSubmissionEnabled": false,
  "datareporting.usage.uploadEnabled": false,
  "dom.push.connection.enabled": false,
  "extensions.systemAddon.update.enabled": false,
  "extensions.update.enabled": false,
  "media.gmp-manager.updateEnabled": false,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "network.dns.disabled": true,
  "network.trr.mode": 5,
  "services.settings.server": "data:,#remote-settings-dummy/v1",
  "toolkit.telemetry.unified": false,
};

export function startFirefox(): Promise<Browser> {
  return launch({
    browser: "firefox",
    executablePath: process.env.FIREFOX ?? findProgram("firefox-esr", "firefox"),
    // Without this, a release build ignores services.settings.server.
    env: { ...process.env, MOZ_REMOTE_SETTINGS_DEVTOOLS: "1" },
    extraPrefsFirefox: quiet,
    defaultViewport: { width: 1366, height: 768 },
  });
}

/** A page with storage of its own, in a window of its own, so that it counts as visible. */
export async function newProfile(browser: Browser): Promise<Driver> {
  const context = await browser.createBrowserContext();
  const page = await context.newPage({ type: "window" });
  return {
    goto: (url) => page.goto(url),
    evaluate: (expression) => page.evaluate(expression),
    drag: async ([first, ...rest]) => {
      await page.mouse.move(...first);
      await page.mouse.down();
      for (const pixel of rest) await page.mouse.move(...pixel);
      await page.mouse.up();
    },
    screenshot: async () => Buffer.from(await page.screenshot()),
    close: () => context.close(),
  };
}
