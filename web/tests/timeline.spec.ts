import type { Page } from "@playwright/test";
import {
  button,
  expectReading,
  field,
  open,
  pointOn,
  reading,
  readout,
  sites,
  slider,
  stepTo,
  still,
  type,
} from "./support/explorer";
import { expect, test } from "./support/fixtures";

const sweep = 64 * 64;
const energyLine = (page: Page) => page.locator("[data-plot=energy] path.line");

test("scrubbing shows the past with its settings and loses nothing, and the run goes on from it", async ({
  page,
}) => {
  await open(page, still);
  const strip = slider(page, "timeline");
  await expect(strip).toBeDisabled();
  const start = await sites(page);
  await stepTo(page, 1);
  const first = await sites(page);
  await type(page, "beta", "0.5");
  await stepTo(page, 2);
  await stepTo(page, 3);
  const end = await sites(page);

  // More jumps than the page keeps energy plots for.
  await strip.focus();
  for (let jump = 0; jump < 35; jump++) {
    await page.keyboard.press("Home");
    await expect(readout(page, "timeline")).toHaveText("sweep 0 of 3");
    await page.keyboard.press("ArrowRight");
    await expect(strip).toHaveAttribute("aria-valuetext", "sweep 0.208 of 3");
  }
  await page.keyboard.press("Home");
  await expectReading(page, "steps", 0);
  await expect(field(page, "beta")).toHaveValue("0.2");
  expect(await sites(page)).toBe(start);
  await page.keyboard.press("End");
  await expectReading(page, "steps", 3 * sweep);
  await expect(readout(page, "timeline")).toHaveText("now");
  await expect(field(page, "beta")).toHaveValue("0.5");
  expect(await sites(page)).toBe(end);
  await expect(energyLine(page)).toHaveAttribute("d", /L/);

  await page.mouse.move(...(await pointOn(strip, 0.99, 0.5)));
  await page.mouse.down();
  await page.mouse.move(...(await pointOn(strip, 0, 0.5)), { steps: 8 });
  await page.mouse.up();
  await expectReading(page, "steps", 0);
  await stepTo(page, 1);
  expect(await sites(page)).toBe(first);
  await expect(readout(page, "timeline")).toHaveText("now");
  await expect(button(page, "Undo")).toHaveAttribute("title", /Undo the rewind/);
  await button(page, "Undo").click();
  await expectReading(page, "steps", 3 * sweep);
  expect(await sites(page)).toBe(end);
});

test("a finger stops a playing run at an earlier point", async ({ newVisitor }) => {
  const page = await newVisitor({ viewport: { width: 390, height: 844 }, isMobile: true, hasTouch: true });
  await open(page, "size=64&seed=1");
  await expect.poll(() => reading(page, "sweeps")).toBeGreaterThan(3);
  await page.touchscreen.tap(...(await pointOn(slider(page, "timeline"), 0.25, 0.5)));
  await expect(readout(page, "timeline")).toHaveText(/^sweep [\d.]+ of/);
  await expect(button(page, "Play")).toBeVisible();
  const [at = 0, end = 0] =
    (await readout(page, "timeline").textContent())?.match(/[\d.]+/g)?.map(Number) ?? [];
  expect(at).toBeLessThan(end / 2);
  await expect.poll(() => reading(page, "sweeps")).toBeCloseTo(at, 1);
});
