import { gzipSync } from "node:zlib";
import { expect, test } from "./support/fixtures";

test("the scripts that a page loads are at most 60 KB gzipped", async ({ page }) => {
  for (const path of ["./?size=64&paused=1", "compare?size=16", "hysteresis?size=16", "learn"]) {
    await page.goto(path);
    const scripts = await page.evaluate(() =>
      performance.getEntriesByType("resource").flatMap(({ name }) => (name.endsWith(".js") ? name : [])),
    );
    let bytes = 0;
    for (const url of new Set(scripts)) bytes += gzipSync(await (await page.request.get(url)).body()).length;
    expect(scripts.join(), path).toContain("/chunk-");
    expect(bytes, path).toBeLessThanOrEqual(60_000);
  }
});
