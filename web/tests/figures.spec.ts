import type { Page } from "@playwright/test";
import {
  button,
  downloaded,
  drop,
  expectReading,
  notices,
  open,
  sites,
  stepTo,
  still,
} from "./support/explorer";
import { expect, test } from "./support/fixtures";

const sizeOf = (png: Buffer) => [png.readUInt32BE(16), png.readUInt32BE(20)];

async function saveChart(page: Page, title: string, format: string) {
  await button(page, `Save chart: ${title}`).click();
  return downloaded(page, () => button(page, format).click());
}

/** The share of a picture's pixels that are much darker than the light theme's ground. */
function inkOf(page: Page, png: Buffer): Promise<number> {
  return page.evaluate(async (base64) => {
    const picture = await createImageBitmap(
      new Blob([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))]),
    );
    const context = new OffscreenCanvas(192, 108).getContext("2d") as OffscreenCanvasRenderingContext2D;
    context.drawImage(picture, 0, 0, 192, 108);
    return (
      context.getImageData(0, 0, 192, 108).data.filter((red, i) => i % 4 === 0 && red < 200).length /
      192 /
      108
    );
  }, png.toString("base64"));
}

test("a chart saves as an SVG and a PNG that need nothing of the page", async ({ page }) => {
  await open(page, still);
  await stepTo(page, 1);
  const { name, bytes } = await saveChart(page, "Potential", "SVG");
  expect(name).toBe("nanopattern-potential.svg");
  const figure = bytes.toString();
  for (const words of ["Potential", "attracts", "repels (shaded ×10)", "distance r (sites)"])
    expect(figure).toContain(`>${words}</text>`);
  expect(figure).toContain('stroke="rgb(11, 100, 136)"');
  expect(figure).not.toMatch(/class=|style=|var\(|calc\(|currentcolor/i);
  await expect(button(page, "SVG")).toHaveCount(0);

  const spectrum = "Structure factor in two dimensions";
  const heatmap = (await saveChart(page, spectrum, "SVG")).bytes.toString();
  expect(heatmap.match(/<image [^>]*href="data:image\/png/g)).toHaveLength(2);
  expect(heatmap).not.toContain("foreignObject");
  const png = (await saveChart(page, spectrum, "PNG")).bytes;
  expect(sizeOf(png)).toEqual([1920, 1080]);
  expect(await inkOf(page, png)).toBeGreaterThan(0.1);
  await expect(page.locator("[data-plot=spectrum] canvas")).toBeVisible();
  expect((await saveChart(page, "Phase map", "SVG")).bytes.toString()).toContain("<polyline");
});

test("a study's chart saves with its legend", async ({ page }) => {
  await page.goto("hysteresis?dim=1&sweeps=10&seed=1");
  await expectReading(page, "status", "done");
  const chart = page.locator("[data-loops] .chart").first();
  await chart.getByRole("button", { name: "Save chart" }).click();
  const figure = (await downloaded(page, () => button(page, "SVG").click())).bytes.toString();
  const names = await chart.locator(".chart-legend > span").allTextContents();
  expect(names.length).toBeGreaterThan(1);
  for (const name of names) expect(figure).toContain(`>${name}</text>`);

  await page.goto("compare?size=16&replicas=2&steps=2000&seed=1");
  await expectReading(page, "status", "done");
  const measured = await page.locator("[name=observable] :checked").textContent();
  expect((await saveChart(page, "Error against q", "SVG")).bytes.toString()).toContain(
    `Measured: ${measured}.`,
  );
});

test("a lattice's PNG can carry its labels, and the plain one still opens as the lattice", async ({
  page,
}) => {
  await page.addInitScript(() => {
    const { fillText } = CanvasRenderingContext2D.prototype;
    CanvasRenderingContext2D.prototype.fillText = function (...words) {
      document.body.dataset.written += `\n${words[0]}`;
      fillText.apply(this, words);
    };
  });
  await open(page, `${still}&beta=0.35&method=cgmc`);
  await button(page, "Export").click();
  const { bytes } = await downloaded(page, () => button(page, "Save PNG with labels, for a slide").click());
  expect(sizeOf(bytes)[0]).toBeGreaterThan(768);
  const written = await page.locator("body").getAttribute("data-written");
  for (const words of [
    "Fine (reconstruction), 64 × 64",
    "10 sites",
    "filled",
    "β = 0.35",
    "χ = 0.1",
    "seed: 1",
    "Disordered",
  ])
    expect(written).toContain(words);

  await open(page, still);
  const saved = await sites(page);
  await button(page, "Export").click();
  const plain = await downloaded(page, () => button(page, "Save PNG").click());
  await page.keyboard.press("Escape");
  await stepTo(page, 1);
  expect(await sites(page)).not.toBe(saved);
  await drop(page, plain.name, plain.bytes, "image/png");
  await expect(notices(page)).toContainText("is read as occupied");
  await expect.poll(() => sites(page)).toBe(saved);
});
