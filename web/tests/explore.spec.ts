import {
  button,
  canvas,
  expectReading,
  notices,
  open,
  pause,
  pointOn,
  reading,
  readout,
  settle,
  shades,
  sites,
  slider,
  still,
  useTool,
} from "./support/explorer";
import { expect, test } from "./support/fixtures";

test("stripes form, then inverted discs, and q changes the coarse grid", async ({ page }) => {
  await page.goto("./");
  await expect(readout(page, "speed")).toHaveText("10 sweeps/s");
  await slider(page, "speed").press("End");
  await expectReading(page, "pattern", "stripes");
  await expect.poll(() => reading(page, "wavelength")).toBeGreaterThan(22);
  expect(await reading(page, "wavelength")).toBeLessThan(36);

  await slider(page, "coverage").fill("0.9");
  await slider(page, "beta").fill("0.6");
  await button(page, "Reset").click();
  await expectReading(page, "pattern", "inverted-discs");
  expect(await reading(page, "coverage")).toBeCloseTo(0.9, 4);
  await expect(button(page, "Inverted discs")).toHaveAttribute("aria-pressed", "true");
  await expect(page.locator("[data-note=discs]")).toHaveText(/^\d+, of [\d.]+ ± [\d.]+ sites$/);

  await expect(canvas(page, "coarse")).toHaveAttribute("width", "32");
  await slider(page, "q").fill("16");
  await expect(canvas(page, "coarse")).toHaveAttribute("width", "16");
  await expect(page.locator("[data-lattice=coarse]")).toContainText("256 per cell");
});

test("step, reset, new seed, play and pause", async ({ page }) => {
  await open(page, still);
  const start = await sites(page);
  await button(page, "Step one sweep").click();
  await expectReading(page, "steps", 64 * 64);
  expect(await sites(page)).not.toBe(start);

  await button(page, "Reset").click();
  await expectReading(page, "steps", 0);
  expect(await sites(page)).toBe(start);
  await useTool(page, "New seed");
  await expect.poll(() => sites(page)).not.toBe(start);
  await expect(page).not.toHaveURL(/seed=1$/);

  await button(page, "Play").click();
  await expect.poll(() => reading(page, "steps")).toBeGreaterThan(0);
  await pause(page);
  const stopped = await reading(page, "steps");
  await settle(page);
  expect(await reading(page, "steps")).toBe(stopped);
});

test("the coarse picture is the block sum of the fine one", async ({ page }) => {
  await open(page, "size=8&q=2&seed=1&paused=1");
  const fine = [...(await sites(page))].map(Number);
  const coarse = await shades(canvas(page, "coarse"));
  const counts = coarse.map((_, cell) => {
    const corner = 16 * Math.floor(cell / 4) + 2 * (cell % 4);
    return [0, 1, 8, 9].reduce((sum, offset) => sum + fine[corner + offset], 0);
  });
  for (const [a, count] of counts.entries()) {
    for (const [b, other] of counts.entries()) {
      expect(Math.sign(coarse[b] - coarse[a]) + 0).toBe(Math.sign(count - other) + 0);
    }
  }
  await expect(canvas(page, "fine")).toHaveCSS("image-rendering", "pixelated");
});

test("a lost connection is shown and retried", async ({ page, server, consoleErrors }) => {
  consoleErrors.allowLostServer();
  await open(page, still);
  await server.stop();
  await expect(notices(page)).toContainText("connection to the server is lost");
  await server.start();
  await expect(notices(page)).not.toContainText("connection to the server is lost");
  await button(page, "Step one sweep").click();
  await expectReading(page, "steps", 64 * 64);
});

test("both lattices and the main sliders fit a projector unscrolled", async ({ page }) => {
  await open(page, still);
  const sliders = ["beta", "coverage", "q", "j0", "ra", "rr", "chi"].map((name) => slider(page, name));
  for (const element of [canvas(page, "fine"), canvas(page, "coarse"), button(page, "Play"), ...sliders]) {
    await expect(element).toBeInViewport({ ratio: 1 });
  }
});

test("on a phone the lattice stays in sight while a slider moves", async ({ newVisitor }) => {
  const page = await newVisitor({ viewport: { width: 390, height: 844 }, isMobile: true, hasTouch: true });
  await open(page, still);
  await slider(page, "chi").evaluate((element) => element.scrollIntoView());
  await page.touchscreen.tap(...(await pointOn(slider(page, "chi"), 0.9, 0.5)));
  await expect(page).toHaveURL(/chi=0\.[45]/);
  expect(await page.evaluate(() => scrollY)).toBeGreaterThan(200);
  await expect(canvas(page, "fine")).toBeInViewport({ ratio: 1 });
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
});
