// Remakes the pictures in docs/images from the running product: `npm run pictures`.
// The animation needs ImageMagick's `convert`.

import { execFileSync } from "node:child_process";
import { mkdirSync, statSync } from "node:fs";
import { root } from "../tests/support/build";
import { expectReading, open, reading, readout, slider } from "../tests/support/explorer";
import { expect, test } from "../tests/support/fixtures";

const folder = `${root}docs/images/`;
mkdirSync(folder, { recursive: true });
test.setTimeout(600_000);

test("explorer.png", async ({ page }) => {
  await open(page, "seed=3&speed=50");
  await expect.poll(() => reading(page, "sweeps"), { timeout: 300_000 }).toBeGreaterThan(600);
  await slider(page, "speed").fill("6");
  await slider(page, "speed").blur();
  await expectReading(page, "pattern", "stripes");
  await page.screenshot({ path: `${folder}explorer.png` });
});

test("methods.png", async ({ page }) => {
  await page.goto("compare?schedule=quench&qs=8&seed=1");
  await expect(readout(page, "status")).toHaveAttribute("data-value", "done", { timeout: 300_000 });
  await page.locator("table.verdicts").screenshot({ path: `${folder}methods.png` });
});

test("stripes.gif", async ({ page }, info) => {
  // At this width each site is one pixel.
  await page.setViewportSize({ width: 2 * 256 + 14 + 2 * 12, height: 520 });
  await open(page, "embed=1&seed=3&paused=1");
  const { y = 0, height = 0 } = (await page.locator(".lattices").boundingBox()) ?? {};
  const clip = { x: 0, y: y - 4, width: 550, height: height + 8 };
  const frames: string[] = [];
  let sweeps = 0;
  // The pattern changes ever more slowly, so later frames are further apart.
  for (let frame = 0; frame < 48; frame++) {
    const path = info.outputPath(`${frame}.png`);
    await page.screenshot({ path, clip });
    frames.push("-delay", frame === 0 ? "60" : frame === 47 ? "200" : "10", path);
    for (const goal = sweeps + Math.ceil((sweeps + 1) / 12); sweeps < goal; ) {
      await page.keyboard.press("s");
      await expectReading(page, "steps", ++sweeps * 256 ** 2);
    }
  }
  const animation = `${folder}stripes.gif`;
  execFileSync("convert", [...frames, "+dither", "-layers", "optimize", "-loop", "0", animation]);
  expect(statSync(animation).size).toBeLessThan(1_500_000);
});
