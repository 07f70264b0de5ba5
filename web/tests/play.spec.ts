import type { Page } from "@playwright/test";
import {
  button,
  canvas,
  drop,
  expectInLink,
  expectReading,
  field,
  notices,
  open,
  pointOn,
  reading,
  readout,
  settle,
  sites,
  slider,
  still,
  tool,
} from "./support/explorer";
import { expect, test } from "./support/fixtures";
import { dragFinger } from "./support/touch";

const empty = `${still}&coverage=0`;
const siteAt = async (page: Page, x: number, y: number) => (await sites(page))[64 * y + x];

test("mouse, pen and finger paint; the eraser and undo take it back", async ({ page }) => {
  await open(page, empty);
  await button(page, "Brush: add particles").click();
  await slider(page, "brush-radius").fill("3");
  const input = await page.context().newCDPSession(page);
  const along = async (row: number) => {
    const points = await Promise.all([0.2, 0.8].map((x) => pointOn(canvas(page, "fine"), x, row / 64)));
    return points.map(([x, y]) => ({ x, y }));
  };
  const stroke = async (pointerType: "mouse" | "pen", row: number) => {
    const [from, to] = await along(row);
    for (const [type, at] of [
      ["mousePressed", from],
      ["mouseMoved", to],
      ["mouseReleased", to],
    ] as const) {
      await input.send("Input.dispatchMouseEvent", {
        type,
        ...at,
        pointerType,
        button: "left",
        clickCount: 1,
      });
    }
  };

  await stroke("mouse", 10);
  await stroke("pen", 30);
  await dragFinger(
    page,
    (await along(50)).map(({ x, y }) => [x, y]),
  );
  for (const row of [10, 30, 50]) await expect.poll(() => siteAt(page, 45, row)).toBe("1");
  expect(await siteAt(page, 45, 20)).toBe("0");
  const painted = await sites(page);
  const share = painted.replaceAll("0", "").length / painted.length;
  await expectInLink(page, "coverage", String(share));
  await expect(field(page, "coverage")).toHaveValue(String(Number(share.toPrecision(3))));

  await button(page, "Eraser: remove particles").click();
  await stroke("mouse", 30);
  await expect.poll(() => siteAt(page, 45, 30)).toBe("0");
  await button(page, "Undo").click();
  await expect.poll(() => sites(page)).toBe(painted);
});

test("starts: one disc and stripes, and undo takes a reset back", async ({ page }) => {
  await open(page, `${still}&coverage=0.25`);
  await page.getByText("Starts and annealing").click();
  await button(page, "One disc").click();
  await expect.poll(async () => (await sites(page)).slice(0, 64 * 8)).toBe("0".repeat(64 * 8));
  const disc = await sites(page);
  expect(disc.slice(64 * 32 + 20, 64 * 32 + 44)).toBe("1".repeat(24));

  await button(page, "Bands").click();
  await expect.poll(() => sites(page)).not.toBe(disc);
  const bands = await sites(page);
  expect(new Set(bands.match(/.{64}/g)).size).toBeLessThan(6);
  await page.keyboard.press("Control+z");
  await expect.poll(() => sites(page)).toBe(disc);
});

test("any picture can be the start, and a damaged file is explained", async ({ page }) => {
  await open(page, empty);
  for (const mime of ["image/webp", "image/png"]) {
    const picture = await page.evaluate(async (type) => {
      const sheet = new OffscreenCanvas(300, 200);
      const context = sheet.getContext("2d") as OffscreenCanvasRenderingContext2D;
      context.fillStyle = "#fc9";
      context.fillRect(0, 0, 300, 200);
      context.fillStyle = "#235";
      context.fillRect(0, 0, 300, type === "image/png" ? 50 : 100);
      return [...new Uint8Array(await (await sheet.convertToBlob({ type })).arrayBuffer())];
    }, mime);
    await drop(page, mime.replace("/", "."), Uint8Array.from(picture), mime);
    const filled = mime === "image/png" ? 1024 : 2048;
    await expect.poll(() => sites(page)).toBe("1".repeat(filled).padEnd(4096, "0"));
    await page.getByRole("dialog").getByRole("button", { name: "Close" }).click();
  }
  await drop(page, "broken.npz", Buffer.from("PK and no more"));
  await expect(notices(page)).toContainText("broken.npz");
  await expectReading(page, "coverage", 0.25);
});

test("shortcuts work, are listed, and keep out of typing", async ({ page }) => {
  await open(page, empty);
  await page.keyboard.press("s");
  await expectReading(page, "steps", 4096);
  await page.keyboard.press("]");
  await expect(readout(page, "speed")).toHaveText("20 sweeps/s");
  await page.keyboard.press("b");
  await page.locator("[data-lattice=fine] .lattice-window").press("Enter");
  await expect.poll(() => siteAt(page, 32, 32)).toBe("1");

  await field(page, "beta").press("g");
  await field(page, "beta").press("Escape");
  await field(page, "beta").blur();
  await expect(tool(page, "Cell grid")).toHaveAttribute("aria-pressed", "false");
  await page.keyboard.press("2");
  await expectInLink(page, "coverage", "0.25");

  await page.keyboard.press("?");
  await expect(page.getByRole("dialog")).toContainText("New seed");
  await page.getByLabel("Use single-key shortcuts").uncheck();
  await page.keyboard.press("Escape");
  await page.keyboard.press("g");
  await expect(tool(page, "Cell grid")).toHaveAttribute("aria-pressed", "false");
});

test("Space toggles once, even when a button has focus", async ({ page }) => {
  await open(page, still);
  await page.keyboard.press("Space");
  await expect.poll(() => reading(page, "steps")).toBeGreaterThan(0);
  await button(page, "Pause").press("Space");
  await settle(page);
  await expect(button(page, "Play")).toBeVisible();
  await button(page, "More").press("Enter");
  await button(page, "Cell grid").press("Space");
  await settle(page);
  await expect(tool(page, "Cell grid")).toHaveAttribute("aria-pressed", "true");
  await expect(button(page, "Play")).toBeVisible();
});
