import type { Page } from "@playwright/test";
import {
  button,
  canvas,
  expectInLink,
  expectReading,
  field,
  open,
  pointOn,
  settle,
  sites,
  slider,
  still,
  type,
  useTool,
} from "./support/explorer";
import { expect, test } from "./support/fixtures";

async function drag(page: Page, from: number, to: number): Promise<void> {
  const surface = page.locator("[data-lattice=fine] .lattice-window");
  await page.mouse.move(...(await pointOn(surface, from, 0.5)));
  await page.mouse.down();
  await page.mouse.move(...(await pointOn(surface, to, 0.5)), { steps: 3 });
  await page.mouse.up();
}

test("the three things to try move their sliders, change the pattern, and go away", async ({ page }) => {
  await open(page, "size=128&seed=1&speed=100");
  await expect(page.getByText("Particles that attract nearby")).toBeInViewport();
  await expectReading(page, "pattern", "stripes");
  const seen = await slider(page, "beta").evaluateHandle((input: HTMLInputElement) => {
    const values = new Set<string>();
    input.addEventListener("input", () => values.add(input.value));
    return values;
  });
  await button(page, "Heat it").click();
  await expectInLink(page, "beta", "0.051");
  await expectReading(page, "pattern", "disordered");
  expect(await seen.evaluate((values) => values.size)).toBeGreaterThan(10);
  await expect(page.locator(".invitation p")).toHaveText(/^Heat scatters/);
  await expect(button(page, "Take particles away")).toBeFocused();

  await button(page, "Take particles away").click();
  await expectInLink(page, "coverage", "0.25");
  await expect(field(page, "beta")).toHaveValue("0.2");
  await expect(page.locator(".invitation p")).toHaveText(/^Cold again\. Attraction gathers/);
  await expectReading(page, "pattern", "discs");

  await button(page, "Coarsen it").click();
  await expect(canvas(page, "coarse")).toHaveAttribute("width", "4");
  await expect(page.locator(".control.moving")).toHaveCount(0);
  await button(page, "Undo").click();
  await expect(field(page, "q")).toHaveValue("8");

  await page.locator("[data-preset=discs]").click();
  await expect(page.locator(".invitation p")).toHaveText(/^Particles that attract/);
  await page.reload();
  await expectReading(page, "coverage", 0.25);
  await expect(page.locator("[data-try]:visible")).toHaveCount(0);
});

test("a mouse drag paints at once and Shift erases, while a click or a zoomed drag does neither", async ({
  page,
}) => {
  await open(page, `${still}&coverage=0`);
  const middleRow = async () => (await sites(page)).slice(32 * 64, 33 * 64);
  await canvas(page, "fine").dblclick();
  await drag(page, 0.3, 0.7);
  await settle(page);
  await expectReading(page, "coverage", 0);

  await useTool(page, "Zoom out");
  await drag(page, 0.3, 0.7);
  await expect.poll(middleRow).toMatch(/^0{10,12}1{40,44}0+$/);
  await expect(field(page, "coverage")).toHaveValue(/^0\.\d{1,3}$/);
  await page.keyboard.down("Shift");
  await drag(page, 0.3, 0.7);
  await expectReading(page, "coverage", 0);
});

test("the first screen has fewer controls than the first release's 44, and names the ends of β", async ({
  page,
}) => {
  await open(page, "seed=1");
  const inSight = await page
    .locator(":is(button, input, select, summary):visible")
    .evaluateAll((all) => all.filter((one) => one.getBoundingClientRect().bottom <= innerHeight).length);
  expect(inSight).toBeLessThan(44);
  await expect(page.locator("[data-control=beta] .control-ends span")).toHaveText(["hot", "cold"]);
});

test("method, moves and size unfold when one of them leaves its default", async ({ page }) => {
  await open(page, "seed=1&paused=1");
  await expect(field(page, "method")).toBeHidden();
  await page.getByText("Advanced", { exact: true }).click();
  await page.locator("[data-preset=kac]").click();
  await expect(field(page, "dynamics")).toBeVisible();
  await page.getByText("Method, moves and size").click();
  await type(page, "beta", "2");
  await expectInLink(page, "beta", "2");
  await expect(field(page, "dynamics")).toBeHidden();
});

for (const address of [`./?${still}`, "hysteresis?preset=ising-cw&size=16&sweeps=10&seed=1"]) {
  test(`a control's help shows at that control, on ${address.split("?")[0]}`, async ({ page }) => {
    await page.goto(address);
    const help = page.locator("[data-control=beta] .control-help");
    const shown = page.locator(".control-help:visible");
    await expect(async () => {
      await page.mouse.move(0, 0);
      await slider(page, "beta").hover();
      await expect(help).toBeInViewport({ ratio: 1, timeout: 2000 });
    }).toPass();
    await expect(shown).toHaveCount(1);
    await page.keyboard.press("Escape");
    await expect(shown).toHaveCount(0);

    await page.mouse.move(0, 0);
    await slider(page, "beta").press("Tab");
    await expect(help).toBeVisible();
    await type(page, "beta", "warm");
    await expect(page.locator("[data-control=beta] .error")).toBeVisible();
    await expect(shown).toHaveCount(0);

    await page.locator("[data-control=q] label").click();
    await expect(page.locator("[data-control=q] .control-help")).toBeInViewport({ ratio: 1 });
  });
}
