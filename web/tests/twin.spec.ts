import type { Page } from "@playwright/test";
import {
  button,
  canvas,
  downloaded,
  expectInLink,
  expectReading,
  field,
  open,
  pause,
  reading,
  readout,
  shades,
  sites,
  slider,
  still,
} from "./support/explorer";
import { expect, test } from "./support/fixtures";

const toggle = (page: Page) => page.locator("[data-action=twin]");
const twinCells = async (page: Page) => String(await shades(canvas(page, "twin")));

async function step(page: Page): Promise<void> {
  const before = await reading(page, "steps");
  await button(page, "Step one sweep").click();
  await expectReading(page, "steps", before + 64 * 64);
}

test("the twin takes the coarse lattice's place, starts from it and then goes its own way", async ({
  page,
}) => {
  await open(page, still);
  await step(page);
  const [fine, coarse] = [await sites(page), String(await shades(canvas(page, "coarse")))];
  await toggle(page).click();
  await expectInLink(page, "twin", "1");
  await expect(canvas(page, "coarse")).toBeHidden();
  await expect.poll(() => twinCells(page)).toBe(coarse);
  expect(await sites(page)).toBe(fine);
  await step(page);
  expect(await twinCells(page)).not.toBe(String(await shades(canvas(page, "coarse"))));

  await button(page, "Both from noise").click();
  await expectReading(page, "steps", 0);
  expect(await twinCells(page)).toBe(String(await shades(canvas(page, "coarse"))));
  await page.keyboard.press("t");
  await expectInLink(page, "twin", null);
  await expect(canvas(page, "coarse")).toBeVisible();
  await expect(readout(page, "twin-wavelength")).toBeHidden();
});

test("the difference of the wavelengths comes and goes with q", async ({ page }) => {
  await open(page, "twin=1&seed=1&speed=max");
  const difference = readout(page, "twin-difference");
  await expect.poll(() => reading(page, "sweeps"), { timeout: 20_000 }).toBeGreaterThan(60);
  await expect(difference).toHaveText(/\d\d% longer/);
  await pause(page);
  await expect
    .poll(async () => {
      const [twin = 0, run = 0, shown = 0] = await Promise.all(
        ["twin-wavelength", "wavelength", "twin-difference"].map((name) => reading(page, name)),
      );
      return twin / run - 1 - shown;
    })
    .toBe(0);
  await slider(page, "q").fill("2");
  await expect(difference).not.toHaveClass(/warn/);
  await slider(page, "q").fill("16");
  await button(page, "Play").click();
  await expect(difference).toHaveClass(/warn/, { timeout: 20_000 });
});

test("the twin outlives a reload and a restart of the server", async ({ page, server, consoleErrors }) => {
  consoleErrors.allowLostServer();
  await open(page, `${still}&twin=1`);
  await step(page);
  const before = await twinCells(page);
  await server.stop();
  await server.start();
  await page.reload();
  await expectReading(page, "steps", 64 * 64);
  await expect.poll(() => twinCells(page)).toBe(before);
});

test("followers see the twin, and keep it in a copy of their own", async ({ page, newVisitor }) => {
  await open(page, `${still}&twin=1`);
  await step(page);
  await page.locator("[data-classroom=present]").click();
  const preview = page.locator("[data-classroom=preview]");
  await expect(preview).toHaveAttribute("href", /room=/);
  const student = await newVisitor();
  await student.goto((await preview.getAttribute("href")) ?? "");
  await expect.poll(() => twinCells(student)).toBe(await twinCells(page));
  await expect(toggle(student)).toBeDisabled();
  await student.locator("[data-classroom=try]").click();
  await expect(toggle(student)).toBeEnabled();
  await step(student);
  await expect(canvas(student, "twin")).toBeVisible();
});

test("links and exports hold the twin, and commands do not", async ({ page }) => {
  await open(page, `${still}&twin=1`);
  await step(page);
  await button(page, "Share").click();
  await expect(page.locator("#share-link")).toHaveValue(/twin=1/);
  await expect(page.locator("#share-embed")).toHaveValue(/twin=1/);
  await expect(page.locator("#share-command")).not.toHaveValue(/twin/);
  await expect(page.locator("[data-carry=compare]")).not.toHaveAttribute("href", /twin/);

  await button(page, "Export").click();
  await page.locator("[name=export-levels]").selectOption({ label: "Twin" });
  await page.locator("[name=export-scale]").selectOption("1");
  const picture = await downloaded(page, () => button(page, "Save PNG").click());
  const cells = await page.evaluate(
    async (bytes) => {
      const context = new OffscreenCanvas(64, 64).getContext("2d");
      context?.drawImage(await createImageBitmap(new Blob([new Uint8Array(bytes)])), 0, 0);
      return Array.from(
        { length: 64 },
        (_, i) => context?.getImageData((i % 8) * 8, (i >> 3) * 8, 1, 1).data[0],
      );
    },
    [...picture.bytes],
  );
  expect(String(cells)).toBe(await twinCells(page));

  await expect(page.locator("[data-plot=structure] .chart-legend > span")).toHaveText(["S", "twin's S"]);
  const table = await downloaded(page, () => button(page, "Save the plots' data (.csv)").click());
  const rows = String(table.bytes).split("\n");
  const column = (series: string, index: number) =>
    rows.filter((row) => row.startsWith(`Structure factor,${series},`)).map((row) => row.split(",")[index]);
  expect(column("S", 3).length).toBeGreaterThan(20);
  expect(column("twin's S", 3)).toEqual(column("S", 3));
  expect(column("twin's S", 5)).not.toEqual(column("S", 5));

  const state = await downloaded(page, () => button(page, "Save the twin's state (.npz)").click());
  await page
    .locator("[data-upload=lattice]")
    .setInputFiles({ name: state.name, mimeType: "", buffer: state.bytes });
  await expect(field(page, "method")).toHaveValue("cgmc");
});

test("a run that is CGMC itself says that it has no twin; a ring has one", async ({ page }) => {
  await open(page, `${still}&twin=1&method=cgmc`);
  await expect(page.locator(".advice")).toContainText("CGMC itself");
  await button(page, "Try the two-level method").click();
  await expect(canvas(page, "twin")).toBeVisible();

  await page.setViewportSize({ width: 1366, height: 768 });
  await open(page, "preset=kac&twin=1");
  await expect(page.locator("[data-lattice=twin]")).toContainText("time runs down");
  await expect(readout(page, "twin-coverage")).toHaveText(/twin \d/);
  await expect(readout(page, "twin-coverage")).toBeInViewport();
  await expect(readout(page, "twin-difference")).toBeHidden();
});

test("a link that asks for the twin gets it, though the tab has the same run without one", async ({
  page,
}) => {
  await open(page, "size=64&seed=1");
  await page.getByRole("link", { name: "Learn" }).click();
  await expect(page).toHaveURL(/learn/);
  await open(page, "size=64&seed=1&twin=1");
  await expect(canvas(page, "twin")).toBeVisible();
});
