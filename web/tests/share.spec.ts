import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "@playwright/test";
import { binary } from "./support/build";
import {
  button,
  canvas,
  downloaded,
  drop,
  expectInLink,
  expectReading,
  field,
  notices,
  open,
  reading,
  shades,
  sites,
  slider,
  still,
} from "./support/explorer";
import { expect, test } from "./support/fixtures";

test.use({ permissions: ["clipboard-read", "clipboard-write"] });

const clipboard = (page: Page) => page.evaluate(() => navigator.clipboard.readText());

/** Runs a copied command in `folder`, and returns the sites that it ends with. */
function run(command: string, folder: string): string {
  const [program, ...args] = command.replace("lattice.png", "lattice.csv").split(" ");
  expect(program).toBe("nanopattern");
  execFileSync(binary, args, { cwd: folder, stdio: "pipe" });
  return readFileSync(join(folder, "lattice.csv"), "utf8").replace(/^#.*|[^01]/gm, "");
}

test("the address holds a short link, which gives the same start elsewhere", async ({
  page,
  newVisitor,
  server,
}) => {
  await open(page, "preset=discs&size=64&paused=1&utm_source=mail");
  await expect(page).toHaveURL(/\/\?beta=0\.3&coverage=0\.25&size=64&seed=\d+$/);
  await expect(notices(page)).toBeEmpty();
  await expect(page.getByRole("link", { name: "Compare" })).toHaveAttribute(
    "href",
    `compare${new URL(page.url()).search.replace("&seed", "&schedule=anneal&seed")}`,
  );
  await button(page, "Share").click();
  await button(page, "Copy link").click();
  await expect.poll(() => clipboard(page)).toBe(page.url());

  const other = await newVisitor({ reducedMotion: "reduce" });
  await open(other, page.url().replace(`${server.url}?`, ""));
  expect(await sites(other)).toBe(await sites(page));
});

test("a bad value in a link is named, and the rest applies", async ({ page }) => {
  await open(page, `${still}&beta=<i>hot&coverage=0,25&speed=-1`);
  await expect(notices(page)).toContainText(/speed must be.*beta.*<i>hot/s);
  await expectReading(page, "coverage", 0.25);
  await expect(field(page, "beta")).toHaveValue("0.2");
  await button(page, "Dismiss").click();
  await expect(notices(page)).toBeEmpty();
});

test("the embed code gives a bare view that fits its frame", async ({ page, server }) => {
  await open(page, still);
  await button(page, "Share").click();
  const code = await page.getByLabel("Embed").inputValue();
  await page.goto(`${server.url}healthz`);
  await page.route("**/host", (route) => route.fulfill({ contentType: "text/html", body: code }));
  await page.goto(`${server.url}host`);
  const frame = page.frameLocator("iframe");
  await expect(frame.locator("canvas[data-level=fine]")).toHaveAttribute("width", "64");
  await expect(frame.locator("nav, [data-param]")).toHaveCount(0);
  await expect(frame.getByRole("link", { name: "Open" })).toHaveAttribute("href", "./?size=64&seed=1");
  expect(await frame.locator("html").evaluate((root) => root.scrollHeight - root.clientHeight)).toBe(0);
});

test("the copied command makes the lattice on screen, or goes on from its state", async ({ page }, info) => {
  const folder = info.outputPath();
  mkdirSync(folder, { recursive: true });
  await open(page, `${still}&chi=-0.05&method=multilevel&levels=8,2`);
  await button(page, "Step one sweep").click();
  await expectReading(page, "steps", 4096);
  await button(page, "Share").click();
  await button(page, "Copy as command").click();
  await expect.poll(() => clipboard(page)).toContain("--steps 4096");
  expect(run(await clipboard(page), folder)).toBe(await sites(page));

  await slider(page, "beta").fill("0.4");
  await expectInLink(page, "beta", "0.4");
  const state = await downloaded(page, () => button(page, "Copy as command").click());
  writeFileSync(join(folder, state.name), state.bytes);
  await expect.poll(() => clipboard(page)).toContain(`--from ${state.name}`);
  const oneSweep = (await clipboard(page)).replace(/--steps \d+/, "--steps 4096");
  await button(page, "Step one sweep").click();
  await expectReading(page, "steps", 8192);
  expect(run(oneSweep, folder)).toBe(await sites(page));
});

test("a saved state, dropped on the page, is restored", async ({ page }) => {
  await open(page, `${still}&beta=0.33`);
  await button(page, "Step one sweep").click();
  await expectReading(page, "steps", 4096);
  const saved = await sites(page);
  await button(page, "Export").click();
  const { name, bytes } = await downloaded(page, () => button(page, "Save the state (.npz)").click());
  expect(name).toBe("nanopattern-1-4096.npz");

  await open(page, "size=32&seed=2&paused=1");
  await drop(page, name, bytes);
  await expectReading(page, "steps", 4096);
  await expect(field(page, "beta")).toHaveValue("0.33");
  expect(await sites(page)).toBe(saved);
});

test("PNG at a chosen scale, and video", async ({ page }) => {
  await open(page, still);
  await button(page, "Export").click();
  await page.getByLabel("Pixels a site").selectOption("8");
  const { bytes } = await downloaded(page, () => button(page, "Save PNG").click());
  expect([bytes.readUInt32BE(16), bytes.readUInt32BE(20)]).toEqual([512, 512]);
  const drawn = await page.evaluate(
    async (numbers) => {
      const context = new OffscreenCanvas(512, 512).getContext("2d") as OffscreenCanvasRenderingContext2D;
      context.drawImage(await createImageBitmap(new Blob([new Uint8Array(numbers)])), 0, 0);
      const { data } = context.getImageData(0, 0, 512, 512);
      return Array.from({ length: 4096 }, (_, i) => data[32 * (512 * Math.floor(i / 64) + (i % 64))]);
    },
    [...bytes],
  );
  expect(drawn).toEqual(await shades(canvas(page, "fine")));

  await button(page, "Play").click();
  await button(page, "Export").click();
  await button(page, "Record video").click();
  await expect(notices(page)).toContainText("Recording");
  const from = await reading(page, "sweeps");
  await expect.poll(() => reading(page, "sweeps")).toBeGreaterThan(from + 5);
  const video = await downloaded(page, () => button(page, "Stop and save").click());
  expect(video.name).toMatch(/\.webm$/);
  const width = await page.evaluate(async (base64) => {
    const player = document.createElement("video");
    player.src = URL.createObjectURL(new Blob([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))]));
    await new Promise((resolve) => player.addEventListener("loadeddata", resolve));
    return player.videoWidth;
  }, video.bytes.toString("base64"));
  expect(width).toBe(512);
});
