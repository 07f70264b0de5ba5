import type { Locator, Page } from "@playwright/test";
import { rangesOf, ringsOf } from "../src/lattice/rings";
import { expectAccessible } from "./support/axe";
import {
  button,
  expectInLink,
  field,
  open,
  pause,
  pointOn,
  reading,
  settle,
  slider,
  still,
} from "./support/explorer";
import { expect, test } from "./support/fixtures";
import { dragFinger } from "./support/touch";

const fine = (page: Page, selector: string) => page.locator(`[data-lattice=fine] ${selector}`);
const handle = (page: Page, name: string) => page.locator(`[data-handle=${name}]`);
const linked = (page: Page, name: string) => new URL(page.url()).searchParams.get(name);
const undo = (page: Page) => page.keyboard.press("Control+z");
/** The attraction's radius in pixels, without its outline. Its path is replaced at each change. */
const attractionRadius = (page: Page) =>
  fine(page, ".rings").evaluate((rings: SVGGraphicsElement) => {
    const width = rings.querySelector<SVGGraphicsElement>(".attracts")?.getBBox().width ?? 0;
    return (width / 2) * (rings.getScreenCTM()?.a ?? 0);
  });
/** Where the paper's J changes sign: exp(−(r/ra)²) = chi exp(−(r/rr)²). */
const crossing = (ra: number) => Math.sqrt(Math.log(10) / (ra ** -2 - 10 ** -2));

async function drag(page: Page, from: [number, number], ...path: [number, number][]): Promise<void> {
  await page.mouse.move(...from);
  await page.mouse.down();
  for (const point of path) await page.mouse.move(...point, { steps: 4 });
}

/** Where a distance is on the plot of J, by its ticks. */
async function pixelsPerSite(page: Page): Promise<{ left: number; pitch: number }> {
  const tick = (text: string) =>
    pointOn(
      page.locator("[data-plot=potential] text[text-anchor=middle]").getByText(text, { exact: true }),
      0.5,
      0.5,
    );
  const [[left], [right]] = [await tick("0"), await tick("20")];
  return { left, pitch: (right - left) / 20 };
}

test("rings are where J keeps one sign, for every kind of potential", () => {
  const rings = (potential: string, r: number[], j: number[]) =>
    ringsOf({ curve: { r, j }, resolved: { potential, size: "64", cutoff: "3" } });
  expect(rings("custom", [0, 1, 2, 3, 4, 5], [1, -1, 0, 0, 2, 2])).toEqual({
    reach: 32,
    rings: [
      { from: 0, to: 0.5, attracts: true },
      { from: 0.5, to: 2, attracts: false },
      { from: 3, to: 5, attracts: true },
    ],
  });
  expect(rings("custom", [0, 1], [0, 0]).rings).toEqual([]);
  expect(rings("morse", [0, 3], [-1, -0.5])).toEqual({
    reach: 3.5,
    rings: [{ from: 0, to: Number.POSITIVE_INFINITY, attracts: false }],
  });
  expect(rings("kac", [1, 2, 3], [20, 1.5, 0.5]).rings).toEqual([
    { from: 0, to: 2.5, attracts: true },
    { from: 2.5, to: Number.POSITIVE_INFINITY, attracts: true, faint: true },
  ]);
  const ranges = (changes: Record<string, string>) =>
    rangesOf({ resolved: { potential: "morse-exp", j0: "1", chi: "0.1", ra: "2", rr: "5", ...changes } });
  expect([{}, { chi: "0" }, { j0: "0" }, { potential: "kac" }].map(ranges)).toEqual([[2, 5], [2], [], []]);
});

test("rings show to scale at the pointer, across edges, zoomed, in one dimension and while J changes", async ({
  page,
}) => {
  await open(page, still);
  const [window, attraction] = [fine(page, ".lattice-window"), fine(page, ".rings .attracts")];
  const site = ((await window.boundingBox())?.width ?? 0) / 64;
  const expectRadius = (pixels: number) =>
    expect.poll(async () => (await attractionRadius(page)) / pixels).toBeCloseTo(1, 2);
  await expect(attraction).toHaveCount(0);
  await page.mouse.move(...(await pointOn(window, 32.5 / 64, 30.5 / 64)));
  await expectRadius(crossing(4.47) * site);
  await expect(attraction.locator("..")).toHaveAttribute("transform", "translate(32.5 30.5)");
  await expect(fine(page, ".rings-key span")).toHaveText([
    "attraction wins to 7.6 sites",
    "repulsion wins to 20 sites",
    "ranges 4.47 and 10, where each has faded to 37%",
  ]);
  await expect(fine(page, ".rings .ranges")).toHaveAttribute("d", /^M-4\.47 0a.*M-10 0a/);
  await page.mouse.move(...(await pointOn(window, 0.03, 0.97)));
  await expect(attraction).toHaveCount(4);
  await page.keyboard.press("+");
  await expectRadius(2 * crossing(4.47) * site);
  await page.keyboard.press("-");
  await page.mouse.move(0, 0);
  await expect(attraction).toHaveCount(0);

  await slider(page, "ra").hover();
  await page.mouse.down();
  await slider(page, "ra").fill("6");
  await expectRadius(crossing(6) * site);
  await page.mouse.up();
  await expect(attraction).toHaveCount(0);

  await open(page, `${still}&dim=1`);
  await window.hover();
  await expectRadius(crossing(4.47) * site);
  await expect(attraction).toHaveAttribute("d", /^M[^a]*V/);
});

test("the ruler is one measured wavelength long, and idle overlays do not change", async ({ page }) => {
  await open(page, "size=128&seed=1&paused=1");
  await expect(fine(page, ".ruler-bar")).toBeHidden();
  await button(page, "Play").click();
  await expect(fine(page, ".ruler-bar")).toBeVisible();
  const changes = await fine(page, ".rings").evaluate(async (rings) => {
    let count = 0;
    new MutationObserver(() => count++).observe(rings, { childList: true, attributes: true, subtree: true });
    for (let frame = 0; frame < 30; frame++) await new Promise(requestAnimationFrame);
    return count;
  });
  expect(changes).toBe(0);
  await pause(page);
  const width = async (selector: string) => (await fine(page, selector).boundingBox())?.width ?? 0;
  const ratio = async () =>
    (128 * (await width(".ruler-bar"))) /
    (await width(".lattice-window")) /
    (await reading(page, "wavelength"));
  await expect.poll(ratio).toBeCloseTo(1, 2);
  await page.keyboard.press("+");
  await expect.poll(ratio).toBeCloseTo(2, 2);
  const [x, y] = await pointOn(fine(page, ".lattice-window"), 0.2, 0.4);
  await page.mouse.move(x, y);
  await expect(fine(page, ".ruler-copy")).toBeVisible();
  const start = await pointOn(fine(page, ".ruler-copy"), 0, 0.5);
  expect(Math.hypot(start[0] - x, start[1] - y)).toBeLessThan(2);
  expect(await width(".ruler-copy")).toBeCloseTo(await width(".ruler-bar"), 0);
});

test("handles move ra, rr and chi, by mouse and keys, and a drag is one step of Undo", async ({ page }) => {
  await open(page, still);
  await expect(handle(page, "ra")).toHaveAttribute("aria-valuenow", "4.47");
  const { pitch } = await pixelsPerSite(page);
  const predicted = await reading(page, "predicted-wavelength");
  let [x, y] = await pointOn(handle(page, "ra"), 0.5, 0.5);
  await drag(page, [x, y], [x + pitch, y], [x + 2 * pitch, y]);
  await expect.poll(() => reading(page, "predicted-wavelength")).not.toBe(predicted);
  await page.mouse.up();
  await expect.poll(() => Number(linked(page, "ra"))).toBeCloseTo(6.47, 0);
  await undo(page);
  await expectInLink(page, "ra", null);

  await expect.poll(() => pointOn(handle(page, "ra"), 0.5, 0.5)).toEqual([x, y]);
  [x, y] = await pointOn(handle(page, "rr"), 0.5, 0.5);
  await drag(page, [x, y], [x, y + 6]);
  await expect.poll(async () => (await pointOn(handle(page, "rr"), 0.5, 0.5))[1]).toBeCloseTo(y + 6, 0);
  await page.mouse.move(x + 4 * pitch, y + 6, { steps: 4 });
  await page.mouse.up();
  await expect.poll(() => Number(linked(page, "rr"))).toBeCloseTo(14, 0);
  expect(Number(linked(page, "chi"))).toBeGreaterThan(0.11);
  await undo(page);
  await expectInLink(page, "rr", null);
  await expectInLink(page, "chi", null);

  for (const key of ["ArrowRight", "ArrowRight", "ArrowDown"]) await handle(page, "rr").press(key);
  await handle(page, "ra").press("ArrowLeft");
  for (const [name, value] of Object.entries({ ra: "4.37", rr: "11", chi: "0.11" }))
    await expect(field(page, name)).toHaveValue(value);
  await expectAccessible(page, "[data-plot=potential]");
});

test("the pencil draws a custom potential, by mouse and keys, and a stroke is one step of Undo", async ({
  page,
}) => {
  await open(page, still);
  const table = async () => {
    const points = (await field(page, "table").inputValue())
      .split(",")
      .map((point) => point.split(":").map(Number));
    return Object.fromEntries(points);
  };
  await button(page, "Draw J(r)").click();
  await expect(handle(page, "ra")).toBeHidden();
  const { left, pitch } = await pixelsPerSite(page);
  const [, low] = await pointOn(page.locator(".potential-paper"), 0, 0.85);
  await drag(page, [left + 12 * pitch, low], [left + 16 * pitch, low]);
  await page.mouse.up();
  await expect(field(page, "potential")).toHaveValue("custom");
  await expect(field(page, "table")).toBeHidden();
  await page.getByText("Its points, as numbers").click();
  await expect(field(page, "table")).toBeVisible();
  await settle(page);
  const drawn = await table();
  expect(drawn[12]).toBeLessThan(-0.03);
  expect([13, 14, 15, 16].map((r) => drawn[r])).toEqual(Array(4).fill(drawn[12]));
  expect(drawn[0]).toBe(0.9);
  expect(drawn[18]).toBeCloseTo(-0.1 * Math.exp(-3.24), 4);

  await handle(page, "tip").press("ArrowRight");
  await handle(page, "tip").press("ArrowDown");
  await expect.poll(async () => (await table())[17]).toBeCloseTo(drawn[17] - 0.009, 3);
  expect({ ...(await table()), 17: drawn[17] }).toEqual(drawn);
  await expectAccessible(page, "[data-plot=potential]");
  // The key, the change that settled, and the stroke.
  for (let step = 0; step < 3; step++) {
    const before = page.url();
    await undo(page);
    await expect(page).not.toHaveURL(before);
  }
  await expect(field(page, "potential")).toHaveValue("morse");
  await expect(page.getByText("Its points, as numbers")).toBeHidden();
  await page.keyboard.press("Escape");
  await expect(handle(page, "ra")).toBeVisible();
});

test("a finger drags a handle and draws, without scrolling the page", async ({ newVisitor }) => {
  const page = await newVisitor({ viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true });
  await open(page, still);
  const swipe = async (target: Locator, dx: number, dy: number) => {
    await target.evaluate((element) => element.scrollIntoView({ block: "end" }));
    const [[x, y], scrolled] = [await pointOn(target, 0.5, 0.5), await page.evaluate(() => scrollY)];
    await dragFinger(
      page,
      [0, 0.5, 1].map((share) => [x + share * dx, y + share * dy]),
    );
    expect(await page.evaluate(() => scrollY)).toBe(scrolled);
  };
  await swipe(handle(page, "rr"), 0, -40);
  await expectInLink(page, "chi", "0");
  await button(page, "Draw J(r)").tap();
  await expect(page.locator(".potential-paper")).toBeVisible();
  await swipe(page.locator(".potential-paper"), 40, 30);
  await expectInLink(page, "potential", "custom");
});
