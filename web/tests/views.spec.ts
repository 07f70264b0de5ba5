import type { Page } from "@playwright/test";
import { button, canvas, open, pointOn, shades, sites, slider, still, useTool } from "./support/explorer";
import { expect, test } from "./support/fixtures";

const surface = (page: Page, level: string) => page.locator(`[data-lattice=${level}] .lattice-window`);

test("pointing at a cell marks it on both levels and gives its count", async ({ page }) => {
  await open(page, still);
  const fine = await sites(page);
  const rows = Array.from({ length: 8 }, (_, y) => fine.slice(64 * (40 + y) + 16, 64 * (40 + y) + 24));
  const count = rows.join("").replaceAll("0", "").length;
  await page.mouse.move(...(await pointOn(surface(page, "fine"), 2.5 / 8, 5.5 / 8)));
  const caption = page.locator("[data-lattice=coarse] .lattice-detail");
  await expect(caption).toHaveText(`cell 2, 5 holds ${count} of 64`);
  for (const level of ["fine", "coarse"]) {
    await expect(surface(page, level).locator(".cell-mark")).toHaveAttribute("d", "M16 40h8v8h-8z");
  }
  await surface(page, "coarse").press("ArrowRight");
  await expect(page.locator("[data-summary]")).toContainText("cell 3, 5 holds");

  await useTool(page, "Cell grid");
  await expect(surface(page, "fine").locator(".cell-grid")).toHaveAttribute(
    "d",
    /^M8 0V64M0 8H64.*M56 0V64M0 56H64$/,
  );
  await expect(caption).toHaveText("8 × 8 cells");
});

test("zoom and pan are linked, and the scale bar follows", async ({ page }) => {
  await open(page, still);
  const expectInSight = async (box: string) => {
    for (const level of ["fine", "coarse"]) {
      const rounded = async () =>
        (await surface(page, level).locator("svg").getAttribute("viewBox"))?.replace(/[\d.e-]+/g, (n) =>
          String(Math.round(Number(n))),
        );
      await expect.poll(rounded).toBe(box);
    }
  };
  await expect(page.locator("[data-lattice=fine] .scale-text")).toHaveText("10 sites");
  await useTool(page, "Zoom in");
  await expectInSight("16 16 32 32");
  await expect(page.locator("[data-lattice=fine] .scale-text")).toHaveText("5 sites");
  const [window, picture, bar] = await Promise.all(
    [surface(page, "fine"), canvas(page, "fine"), page.locator("[data-lattice=fine] .scale-bar")].map(
      async (part) => (await part.boundingBox())?.width ?? 0,
    ),
  );
  expect(picture / window).toBeCloseTo(2);
  expect(bar / picture).toBeCloseTo(5 / 64);

  await page.mouse.move(...(await pointOn(surface(page, "coarse"), 0.5, 0.5)));
  await page.mouse.down();
  await page.mouse.move(...(await pointOn(surface(page, "coarse"), 0.25, 0.75)));
  await page.mouse.up();
  await expectInSight("24 8 32 32");
  for (let turn = 0; turn < 2; turn++) await page.mouse.wheel(0, 100);
  await expectInSight("0 0 64 64");

  const touch = await page.context().newCDPSession(page);
  for (const [type, spread] of [
    ["touchStart", 0.1],
    ["touchMove", 0.2],
  ] as const) {
    const points = await Promise.all(
      [-1, 1].map((side) => pointOn(surface(page, "fine"), 0.5 + side * spread, 0.5)),
    );
    await touch.send("Input.dispatchTouchEvent", { type, touchPoints: points.map(([x, y]) => ({ x, y })) });
  }
  await expectInSight("16 16 32 32");
});

test("the time average has shades between empty and filled", async ({ page }) => {
  await open(page, "size=64&seed=1&speed=100&beta=0.05");
  const distinct = async () => new Set(await shades(canvas(page, "fine"))).size;
  expect(await distinct()).toBe(2);
  await useTool(page, "Average over time");
  await expect.poll(distinct).toBeGreaterThan(10);
  await expect(page.getByText("Fine, averaged")).toBeVisible();
  await useTool(page, "Average over time");
  await expect.poll(distinct).toBe(2);
});

test("full screen leaves the lattices, their toolbar, the presets and the main sliders", async ({ page }) => {
  await open(page, still);
  const width = async () => (await canvas(page, "fine").boundingBox())?.width ?? 0;
  const before = await width();
  const isFull = () => page.evaluate(() => document.fullscreenElement !== null);
  const exit = button(page, "Exit full screen");
  await useTool(page, "Full screen");
  await expect.poll(isFull).toBe(true);
  await expect(slider(page, "chi")).toBeHidden();
  const main = ["beta", "coverage", "q"].map((name) => slider(page, name));
  for (const part of [canvas(page, "fine"), button(page, "Play"), button(page, "Separated"), exit, ...main])
    await expect(part).toBeInViewport({ ratio: 1 });
  await expect.poll(width).toBeGreaterThan(1.15 * before);
  await page.evaluate(() => document.exitFullscreen());
  await expect(slider(page, "chi")).toBeVisible();
  await expect(exit).toBeHidden();

  await useTool(page, "Full screen");
  await expect.poll(isFull).toBe(true);
  await exit.click();
  await expect.poll(isFull).toBe(false);
  await expect(slider(page, "chi")).toBeVisible();
  await expect(button(page, "More")).toBeFocused();
});

test("themes and colour maps recolour the lattice, and are remembered before the first paint", async ({
  page,
}) => {
  await page.emulateMedia({ colorScheme: "dark" });
  await open(page, still);
  await expect(page.locator("html")).toHaveAttribute("data-theme", "dark");
  const reds = async () => [...new Set(await shades(canvas(page, "fine")))].sort((a, b) => a - b);
  await button(page, "Appearance").click();
  await page.locator("[data-preference=theme]").selectOption("projector");
  await expect.poll(reds).toEqual([0, 255]);
  await page.locator("[data-preference=colours]").selectOption("viridis");
  await expect.poll(reds).toEqual([0x44, 0xfd]);

  await page.addInitScript(() => {
    new MutationObserver((_, observer) => {
      if (!document.body) return;
      document.body.dataset.firstTheme = document.documentElement.dataset.theme;
      observer.disconnect();
    }).observe(document, { childList: true, subtree: true });
  });
  await page.reload();
  await expect(page.locator("body")).toHaveAttribute("data-first-theme", "projector");
});
