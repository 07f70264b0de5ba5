import type { Locator } from "@playwright/test";
import { canvas, open, pointOn, setTheme, slider, stepTo, still, type } from "./support/explorer";
import { expect, test } from "./support/fixtures";
import { dragFinger } from "./support/touch";

/** Whether all of it is in the window, with nothing over its top or bottom. */
function isInSight(target: Locator): Promise<boolean> {
  return target.evaluate((element) => {
    const { x, width, top, bottom } = element.getBoundingClientRect();
    return [top + 1, bottom - 1].every((y) => element.contains(document.elementFromPoint(x + width / 2, y)));
  });
}

/** The two themes that differ in their type. */
const themes = ["light", "projector"];

async function expectInSight(part: Locator, message: string): Promise<void> {
  await expect.poll(() => isInSight(part), { message: `${part} ${message}` }).toBe(true);
}

for (const height of [768, 650]) {
  test(`every plot can be seen with both lattices and the sliders, at 1366 × ${height}`, async ({ page }) => {
    await page.setViewportSize({ width: 1366, height });
    await open(page, still);
    await stepTo(page, 1);
    const cards = page.locator(".plots .card:visible");
    await expect(cards).toHaveCount(5);
    const lattices = page.locator(".lattice-window:visible");
    const always = [lattices.first(), lattices.last(), slider(page, "beta"), slider(page, "chi")];
    for (const theme of themes) {
      await setTheme(page, theme);
      for (const card of await cards.all()) {
        await card.evaluate((element) => element.scrollIntoView({ block: "end" }));
        for (const part of [card, ...always]) await expectInSight(part, `with ${card}, ${theme}`);
      }
    }
  });
}

test("a large screen shows three plots unscrolled, and no card is empty", async ({ page }) => {
  await page.setViewportSize({ width: 1920, height: 1080 });
  await open(page, still);
  const titles = page.locator(".plots .card:visible h2");
  await expect(titles).toHaveText(["Phase map", "Structure factor", "Energy", /two dimensions/]);
  for (const theme of themes) {
    await setTheme(page, theme);
    for (const card of (await page.locator(".plots .card").all()).slice(0, 3))
      await expectInSight(card, theme);
  }
  await type(page, "coverage", "0");
  await expect(titles).toHaveText(["Phase map", "Energy"]);
});

test.describe(() => {
  test.use({ viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true });

  for (const right of ["coarse", "twin"]) {
    test(`a phone has one large picture, with a wipe between fine and ${right}`, async ({ page }) => {
      await open(page, right === "twin" ? `${still}&twin=1` : still);
      const box = await canvas(page, "fine").boundingBox();
      expect(box?.width).toBeGreaterThan(360);
      await expect.poll(() => canvas(page, right).boundingBox()).toEqual(box);
      const levelAt = async (x: number) =>
        page.evaluate(
          (point) => document.elementFromPoint(...point)?.getAttribute("data-level"),
          await pointOn(canvas(page, "fine"), x, 0.7),
        );
      expect([await levelAt(0.4), await levelAt(0.6)]).toEqual(["fine", right]);

      const wipe = page.getByRole("slider", { name: "Wipe" });
      await dragFinger(page, await Promise.all([0.5, 0.4, 0.25].map((along) => pointOn(wipe, along, 0.5))));
      await expect.poll(() => levelAt(0.3)).toBe(right);
      expect(await levelAt(0.15)).toBe("fine");
    });
  }
});
