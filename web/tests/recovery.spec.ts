// Ways back: undo, Space, and the settings that would otherwise be dead ends.

import {
  button,
  expectInLink,
  expectReading,
  field,
  open,
  pointOn,
  reading,
  slider,
  still,
  tool,
  type,
  useTool,
} from "./support/explorer";
import { expect, test } from "./support/fixtures";

test("a drag is one step of undo and redo, and so is a typed value or a choice", async ({ page }) => {
  await open(page, still);
  await page.mouse.move(...(await pointOn(slider(page, "beta"), 0.3, 0.5)));
  await page.mouse.down();
  await page.mouse.move(...(await pointOn(slider(page, "beta"), 1, 0.5)), { steps: 12 });
  await page.mouse.up();
  await type(page, "beta", "0.7");
  await field(page, "method").focus();
  await field(page, "method").selectOption("mh");
  await expectInLink(page, "method", "mh");

  await page.keyboard.press("Control+z");
  await expect(field(page, "method")).toHaveValue("two-level");
  for (const beta of ["1.5", "0.2"]) {
    await button(page, "Undo").click();
    await expect(field(page, "beta")).toHaveValue(beta);
  }
  await expect(button(page, "Undo")).toBeHidden();
  await useTool(page, "Redo");
  await expect(field(page, "beta")).toHaveValue("1.5");
  await page.keyboard.press("Control+Shift+z");
  await expect(field(page, "beta")).toHaveValue("0.7");
  await page.keyboard.press("y");
  await expect(field(page, "method")).toHaveValue("mh");
  await expect(tool(page, "Redo")).toBeDisabled();
});

test("Space plays and pauses after any click, and presses what Tab has reached", async ({ page }) => {
  await open(page, still);
  const play = page.locator("[data-action=play]");
  const targets = [page.locator("[data-preset=discs]"), button(page, "Reset"), button(page, "More")];
  for (const target of [
    ...targets,
    button(page, "Cell grid"),
    page.getByText("Starts and annealing"),
    play,
  ]) {
    await target.click();
    const before = await play.getAttribute("data-playing");
    await page.keyboard.press("Space");
    await expect(play).toHaveAttribute("data-playing", String(before === "false"));
  }
  await expect(button(page, "One disc")).toBeVisible();
  await expect(tool(page, "Cell grid")).toHaveAttribute("aria-pressed", "true");

  await button(page, "More").click();
  await button(page, "Average over time").focus();
  await page.keyboard.press("Tab");
  await page.keyboard.press("Space");
  await expect(tool(page, "Cell grid")).toHaveAttribute("aria-pressed", "false");
});

test("flips start at a balanced field, and leaving them brings the coverage back", async ({ page }) => {
  await open(page, "size=128&seed=1&speed=max");
  await expectReading(page, "pattern", "stripes");
  await field(page, "dynamics").selectOption("flip");
  await expect(field(page, "field")).toHaveValue(/^1[45]/);
  const from = await reading(page, "sweeps");
  await expect.poll(() => reading(page, "sweeps")).toBeGreaterThan(from + 50);
  expect(Math.abs((await reading(page, "coverage")) - 0.5)).toBeLessThan(0.1);

  await type(page, "field", "0");
  await expect(page.locator(".advice")).toContainText("too full");
  await button(page, "Try a fixed coverage").click();
  await expectReading(page, "coverage", 0.5);
});

test("noise is explained, and one click gives something to see", async ({ page }) => {
  const advice = page.locator(".advice");
  for (const [query, cause, pattern] of [
    ["preset=disordered", "Too hot", "stripes"],
    ["potential=kac", "favours no wavelength", "separated"],
    ["potential=ising-cw", "no β gives a pattern", "separated"],
  ] as const) {
    await open(page, `${query}&size=64&seed=1&speed=max`);
    await expect(advice).toContainText(cause);
    await advice.getByRole("button", { name: /^Try/ }).click();
    await expectReading(page, "pattern", pattern);
    await expect(advice).toBeHidden();
  }

  await open(page, `${still}&beta=0`);
  await button(page, "Close this note").click();
  await expect(advice).toBeHidden();
  await type(page, "coverage", "0");
  await expect(advice).toContainText("empty");
});
