import type { Locator, Page } from "@playwright/test";
import { expectInLink, field, open, pointOn, readout, slider, still, type } from "./support/explorer";
import { expect, test } from "./support/fixtures";
import { dragFinger } from "./support/touch";

test.use({ viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true });

/** Puts a finger on a slider, `along` its length, and moves it by so many pixels. */
async function swipe(
  page: Page,
  target: Locator,
  along: number,
  across: number,
  down: number,
): Promise<void> {
  const [x, y] = await pointOn(target, along, 0.5);
  await dragFinger(
    page,
    [0, 0.05, 0.2, 0.5, 1].map((share) => [x + share * across, y + share * down]),
  );
}

test("scrolling from a slider's track leaves its value alone", async ({ page }) => {
  for (const name of ["beta", "q", "speed"]) {
    await open(page, still);
    await slider(page, name).scrollIntoViewIfNeeded();
    const scrolled = await page.evaluate(() => scrollY);
    const before = await slider(page, name).inputValue();
    await slider(page, name).evaluate((input) => input.addEventListener("input", () => input.remove()));
    await swipe(page, slider(page, name), 0.9, 4, -80);
    await expect.poll(() => page.evaluate(() => scrollY)).toBeGreaterThan(scrolled);
    await expect(slider(page, name)).toHaveValue(before);
  }
});

test("a tap or a sideways drag moves a slider, from anywhere on its track", async ({ page }) => {
  await open(page, still);
  await slider(page, "q").scrollIntoViewIfNeeded();
  await page.touchscreen.tap(...(await pointOn(slider(page, "q"), 0.36, 0.5)));
  await expectInLink(page, "q", "4");
  await swipe(page, slider(page, "q"), 0.1, 200, 10);
  await expectInLink(page, "q", "64");
  await swipe(page, slider(page, "coverage"), 0.9, -30, 0);
  await expect(field(page, "coverage")).toHaveValue(/^0\.[67]\d?$/);
  await expectInLink(page, "coverage", await field(page, "coverage").inputValue());
});

test("an approximate method is marked", async ({ page }) => {
  await open(page, `${still}&method=cgmc`);
  await expect(readout(page, "exact")).toHaveText("approximate");
  await expect(readout(page, "exact")).toBeInViewport({ ratio: 1 });
  await expect(page.locator(".readout-wavelength")).toBeInViewport({ ratio: 0.99 });
});

test("fields show every digit", async ({ page }) => {
  await open(page, "size=64&seed=9007199254740991&paused=1");
  await page.getByText("Advanced").click();
  const isCut = (input: HTMLElement) => input.scrollWidth > input.clientWidth;
  for (const width of [390, 1366]) {
    await page.setViewportSize({ width, height: 844 });
    for (const value of ["0.535", "0.5312", "0.053125", "0.5312345678901234"]) {
      await type(page, "beta", value);
      await expectInLink(page, "beta", value);
      expect(await field(page, "beta").evaluate(isCut), `${value} at ${width}`).toBe(false);
    }
    expect(await field(page, "seed").evaluate(isCut)).toBe(false);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
  }
});
