import { expectAccessible } from "./support/axe";
import { button, expectReading, open, pause, slider, still, type } from "./support/explorer";
import { expect, test } from "./support/fixtures";

test("axe: the explorer, with everything unfolded", async ({ page }) => {
  await page.setViewportSize({ width: 1366, height: 2200 });
  await open(page, `${still}&method=multilevel&strategy=approximate&unknown=1&twin=1`);
  for (const summary of await page.locator(".settings summary:visible").all()) await summary.click();
  await button(page, "Brush: add particles").click();
  await button(page, "Step one sweep").click();
  await type(page, "q", "7");
  await expect(page.locator("[data-control=q] .error")).toBeVisible();
  await expect(page.locator(".stages td").first()).toBeVisible();
  await page.locator("[data-control=chi] label").click();
  await expectAccessible(page);
});

test("axe: the menus and the help sheet", async ({ page }) => {
  await open(page, still);
  await page.locator(".explorer").evaluate((element) => element.setAttribute("hidden", ""));
  await page.locator("[popover]").evaluateAll((menus: HTMLElement[]) => {
    for (const [i, menu] of menus.entries()) {
      menu.popover = "manual";
      menu.style.right = `${450 * i}px`;
      menu.showPopover();
    }
  });
  await expectAccessible(page);
  await page.keyboard.press("?");
  await expect(page.getByRole("dialog")).toBeVisible();
  await expectAccessible(page);
});

test("axe: the embedded view, on a phone", async ({ page }) => {
  await page.setViewportSize({ width: 390, height: 844 });
  await open(page, `${still}&embed=1&twin=1&beta=0`);
  await expect(page.locator(".advice")).toBeVisible();
  await expectAccessible(page);
});

for (const address of [
  "compare?size=32&steps=20000&replicas=3&qs=4,8&seed=1",
  "hysteresis?preset=ising-cw&size=16&sweeps=10&seed=1",
]) {
  test(`axe: ${address.split("?")[0]}, with its results`, async ({ page }) => {
    await page.setViewportSize({ width: 1366, height: 2200 });
    await page.goto(address);
    await expectReading(page, "status", "done");
    await expectAccessible(page);
  });
}

test.describe(() => {
  test.use({ serverFlags: ["--public-url", "http://class.example"] });

  test("axe: the classroom's invitation and bar", async ({ page }) => {
    await open(page, still);
    await button(page, "Present").click();
    await expect(page.getByAltText("QR code")).toBeVisible();
    await expectAccessible(page, ".classroom-dialog");
    await page.keyboard.press("Escape");
    await expectAccessible(page, ".classroom-bar");
  });
});

test("reduced motion starts paused, and a screen reader hears only of changes of pattern", async ({
  page,
}) => {
  await page.emulateMedia({ reducedMotion: "reduce" });
  await page.clock.install();
  await open(page, "size=128&seed=1&speed=max");
  await expect(button(page, "Play")).toBeVisible();
  const summary = page.locator("[data-summary][role=status]");
  await expect(summary).toHaveText("Disordered, at 50% coverage.");
  await expectReading(page, "steps", 0);

  await button(page, "Play").click();
  await expectReading(page, "pattern", "stripes");
  await page.clock.fastForward(5000);
  await expect(summary).toHaveText(/^Stripes, wavelength \d+ sites, at 50% coverage\.$/);
  const spoken = (await summary.textContent()) ?? "";
  await slider(page, "coverage").fill("0.52");
  await pause(page);
  await page.clock.fastForward(5000);
  await expect(summary).toHaveText(spoken);
});

test("Tab reaches every control in sight", async ({ page }) => {
  await open(page, still);
  const controls = page.locator(":is(a, button, input, select, summary, [tabindex]):visible:not(:disabled)");
  await page.evaluate(() =>
    addEventListener("focusin", ({ target }) => (target as Element).setAttribute("data-reached", "")),
  );
  await expect(page.locator("[data-plot=structure] path.line")).toBeAttached();
  // A plot brings its button when it is first drawn, which may be after Tab has gone by.
  await expect(async () => {
    for (let left = await controls.count(); left > 0; left--) await page.keyboard.press("Tab");
    expect(await controls.and(page.locator(":not([data-reached])")).count()).toBe(0);
  }).toPass({ timeout: 30_000 });
});

test("the projector's type grows on a large screen, and the controls stay in sight", async ({ page }) => {
  await page.setViewportSize({ width: 1920, height: 1080 });
  await page.emulateMedia({ contrast: "more" });
  await open(page, `${still}&method=multilevel&q=16`);
  await button(page, "Step one sweep").click();
  await expect(page.locator(".between [data-stops]").first()).toBeInViewport({ ratio: 1 });
  const size = await page
    .locator(".readouts dd")
    .first()
    .evaluate((dd) => getComputedStyle(dd).fontSize);
  expect(Number.parseFloat(size)).toBeGreaterThan(18);
  for (const part of [".toolbar", ".settings-foot"])
    await expect(page.locator(part)).toBeInViewport({ ratio: 1 });
});
