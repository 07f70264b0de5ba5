import { readFileSync } from "node:fs";
import type { Page } from "@playwright/test";
import { expectAccessible } from "./support/axe";
import { root } from "./support/build";
import {
  button,
  drop,
  expectInLink,
  expectReading,
  notices,
  open,
  pointOn,
  shades,
  sites,
  still,
} from "./support/explorer";
import { expect, test } from "./support/fixtures";

/** Dark discs in rows 30 pixels apart, in uneven light and noise, above a data bar that starts at row 240. */
async function micrograph(page: Page): Promise<Uint8Array> {
  const bytes = await page.evaluate(async () => {
    const [width, height] = [320, 280];
    const picture = new ImageData(width, height);
    let random = 1;
    for (let i = 0; i < width * height; i++) {
      const [x, y] = [i % width, Math.floor(i / width)];
      const inDisc = Math.hypot(((x + 17 * Math.floor(y / 30)) % 34) - 17, (y % 30) - 15) < 9;
      random = (random * 48271) % 2147483647;
      const level = y < 240 ? (inDisc ? 40 : 70) + 0.4 * x + (random % 20) : 0;
      picture.data.set([level, level, level, 255], 4 * i);
    }
    const sheet = new OffscreenCanvas(width, height);
    sheet.getContext("2d")?.putImageData(picture, 0, 0);
    return [...new Uint8Array(await (await sheet.convertToBlob()).arrayBuffer())];
  });
  return Uint8Array.from(bytes);
}

const dialog = (page: Page) => page.getByRole("dialog");

async function previewed(page: Page): Promise<string> {
  const lattice = dialog(page).getByRole("img", { name: "Lattice" });
  return (await shades(lattice)).map((red) => (red < 128 ? 1 : 0)).join("");
}

test("a micrograph is previewed, cropped, thresholded and inverted", async ({ page }) => {
  const fetched: string[] = [];
  page.on("request", (request) => fetched.push(request.url()));
  await open(page, "size=128&seed=1&paused=1");
  expect(fetched.filter((url) => url.includes("picture"))).toEqual([]);
  await drop(page, "<b>dots.png", await micrograph(page), "image/png");
  await expect(dialog(page).getByRole("heading", { level: 2 })).toHaveText("<b>dots.png");
  await expect(dialog(page)).toContainText("left out: rows 240 to 279");
  await expectReading(page, "pattern", "discs");
  const automatic = await sites(page);
  expect(await previewed(page), "the page's threshold is the server's").toBe(automatic);
  await expectAccessible(page, "dialog.picture");

  await dialog(page).getByLabel("Invert").check();
  expect(await previewed(page)).toBe(automatic.replace(/./g, (site) => (site === "1" ? "0" : "1")));
  await dialog(page).getByLabel("Crop").fill("120");
  await expect(dialog(page)).toContainText("120×120 pixels from x=100, y=60");
  await dialog(page).getByRole("group").press("ArrowDown");
  await expect(dialog(page)).toContainText("x=100, y=72");
  const whole = dialog(page).getByRole("img", { name: "The whole picture" });
  await page.mouse.move(...(await pointOn(whole, 0.5, 0.5)));
  await page.mouse.down();
  await page.mouse.move(...(await pointOn(whole, 0.01, 0.01)));
  await page.mouse.up();
  await expect(dialog(page)).toContainText("x=0, y=0");
  const before = await previewed(page);
  await dialog(page).getByLabel("Threshold").fill("200");
  const chosen = await previewed(page);
  expect(chosen.split("1").length).toBeLessThan(before.split("1").length);

  await button(page, "Start from it").click();
  await expect(dialog(page)).toBeHidden();
  await expect.poll(() => sites(page)).toBe(chosen);
  await expect(notices(page)).toBeEmpty();
});

test("a match is shown beside the picture, and its model runs on the page", async ({ page }) => {
  await open(page, "size=128&seed=1&paused=1&speed=1000&chi=0.3");
  await drop(page, "dots.png", await micrograph(page), "image/png");
  await button(page, "Match this picture").click();
  await expect(dialog(page)).toContainText("one model that fits, not the only one");
  await expect(dialog(page).getByText(/^discs, wavelength/)).toHaveCount(2);
  await expect(dialog(page).locator(".chart-legend")).toHaveText(/picture.*model/);
  await expectAccessible(page, "dialog.picture");
  await page.locator("html").evaluate((html) => html.setAttribute("data-theme", "light"));
  const model = await shades(dialog(page).getByRole("img", { name: "Model", exact: true }));

  await button(page, "Run this model").click();
  await expectInLink(page, "chi", null);
  await expectReading(page, "steps", 200 * 128 * 128);
  await expect.poll(() => sites(page)).toBe(model.map((red) => (red < 128 ? 1 : 0)).join(""));
});

test("the picture of a lattice says which colour is occupied, and can be inverted", async ({ page }) => {
  await open(page, still);
  const file = readFileSync(`${root}sim/snapshot/testdata/lattices/turned.jpg`);
  await drop(page, "turned.jpg", file, "image/jpeg");
  await expect(notices(page)).toContainText("black is read as occupied");
  await expect.poll(async () => (await sites(page)).slice(0, 16)).toBe("1110000010010001");
  await button(page, "Adjust…").click();
  await expect(dialog(page)).toContainText("coverage");
  await dialog(page).getByLabel("Invert").check();
  await button(page, "Start from it").click();
  await expect.poll(async () => (await sites(page)).slice(0, 16)).toBe("0001111101101110");
});
