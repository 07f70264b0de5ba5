import type { Page } from "@playwright/test";
import { expectAccessible } from "./support/axe";
import { button, canvas, expectInLink, field, open, pointOn, still, type } from "./support/explorer";
import { expect, test } from "./support/fixtures";

const map = (page: Page) => page.getByRole("slider", { name: "Phase map" });
const pictures = (page: Page) => page.locator(".phase canvas");
const status = (page: Page) => page.locator("[data-phase=status]");

async function clickMap(page: Page, x: number, y: number): Promise<void> {
  await map(page).scrollIntoViewIfNeeded();
  await expect(page.locator(".phase-here")).toBeVisible();
  await page.mouse.click(...(await pointOn(map(page), x, y)));
}

/** How far the dot is above the bottom of the curve, in pixels. */
function clearance(page: Page): Promise<number> {
  return page.locator(".phase-curve").evaluate((curve: SVGPolylineElement) => {
    const { y, height } = curve.getBBox();
    return y + height - Number(document.querySelector(".phase-here")?.getAttribute("cy"));
  });
}

test("the phase map follows the run, and moves it by pointer and keyboard", async ({ page }) => {
  // The paper's potential has Ĵ(k*) = 39, so at half coverage the curve is at β = 4/39.
  await open(page, `${still}&beta=0.1026`);
  await map(page).scrollIntoViewIfNeeded();
  await expect.poll(() => clearance(page)).toBeCloseTo(0, 0);
  await type(page, "j0", "0.7");
  await expect.poll(() => clearance(page)).toBeLessThan(-5);
  await expect(map(page)).toHaveAttribute("aria-valuetext", /below the curve/);

  await map(page).press("ArrowLeft");
  await map(page).press("ArrowLeft");
  await map(page).press("ArrowUp");
  await expectInLink(page, "beta", "0.12");
  await expectInLink(page, "coverage", "0.4");

  await clickMap(page, 0.8, 0.2);
  await expect(field(page, "coverage")).toHaveValue(/^0\.[78]/);
  await expect(map(page)).toHaveAttribute("aria-valuetext", /above the curve/);
  const [x, y] = await pointOn(map(page), 0.8, 0.2);
  const miss = async () => {
    const [dotX, dotY] = await pointOn(page.locator(".phase-here"), 0.5, 0.5).catch(() => [0, 0]);
    return Math.hypot(dotX - x, dotY - y);
  };
  await expect.poll(miss).toBeLessThan(3);

  await field(page, "dynamics").selectOption("flip");
  await expect(map(page)).toBeHidden();
});

test("the phase map fills with labelled runs, which last as long as their settings", async ({ page }) => {
  await open(page, still);
  await button(page, "Fill with runs").click();
  await expect(status(page)).toHaveText("Each picture is 64 × 64 sites, 150 sweeps after noise.");
  await expect(pictures(page)).toHaveCount(54);
  for (const label of ["disordered", "discs", "stripes"]) {
    await expect(page.locator(".phase-label").getByText(label, { exact: true }).first()).toBeVisible();
  }
  await expectAccessible(page, ".phase");
  for (const part of [map(page), canvas(page, "fine")]) await expect(part).toBeInViewport({ ratio: 1 });

  await map(page).press("ArrowDown");
  await map(page).press("ArrowDown");
  await map(page).press("ArrowRight");
  await expect(map(page)).toHaveAttribute(
    "aria-valuetext",
    /^coverage 0.6, β 0.07: below.* shows disordered$/,
  );
  await expectInLink(page, "coverage", "0.6");
  await expect(pictures(page)).toHaveCount(54);

  await type(page, "chi", "0.2");
  await expect(pictures(page)).toHaveCount(0);
  await expect(status(page)).toContainText("other settings");
  await expect(canvas(page, "coarse")).toBeVisible();
});

test("filling shows its progress, and can be stopped", async ({ page }) => {
  // Wide ranges and a large box make the whole grid take far longer than a click.
  await open(page, "ra=12&rr=24&j0=0.15&method=mh&size=192&seed=1&paused=1");
  await button(page, "Fill with runs").click();
  await expect(page.locator("[data-phase=note]")).toHaveText(/^[1-9]\d? of 54 runs$/);
  await button(page, "Stop").click();
  await expect(status(page)).toHaveText(/^Stopped after [1-9]\d? of 54 runs\.$/);
  await expect(pictures(page).first()).toBeAttached();
  await button(page, "Clear").click();
  await expect(pictures(page)).toHaveCount(0);
});

test.describe(() => {
  test.use({ serverFlags: ["--max-study-steps", "1000000"] });

  test("the phase map respects a class and the server's limits", async ({ page, newVisitor }) => {
    await open(page, still);
    await button(page, "Present").click();
    const preview = page.locator("[data-classroom=preview]");
    await expect(preview).toHaveAttribute("href", /room=/);
    const student = await newVisitor();
    await student.goto((await preview.getAttribute("href")) ?? "");
    await expect(button(student, "Try it yourself")).toBeVisible();
    await expect(button(student, "Fill with runs")).toBeDisabled();
    await clickMap(student, 0.8, 0.2);
    await map(student).press("ArrowLeft");
    await expect(map(student)).toHaveAttribute("aria-valuetext", /^coverage 0.5, β 0.2:/);
    await expect(student.locator(".notices .warn")).toHaveCount(0);

    await button(student, "Try it yourself").click();
    await map(student).press("ArrowLeft");
    await expect(field(student, "coverage")).toHaveValue("0.45");
    await button(student, "Fill with runs").click();
    await expect(status(student)).toContainText("--max-study-steps");
  });
});
