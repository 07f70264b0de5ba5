import { readFileSync } from "node:fs";
import { Scale } from "../src/chart/scale";
import { History } from "../src/explore/history";
import { potentialPlot } from "../src/explore/potential";
import { csv } from "../src/ui/files";
import { decimalsFor, formatNumber, parseNumber } from "../src/ui/numbers";
import { root } from "./support/build";
import { button, downloaded, expectReading, notices, open, readout, still, type } from "./support/explorer";
import { expect, test } from "./support/fixtures";

test("the folded list shows the measurements that have a meaning", async ({ page }) => {
  await open(page, "preset=discs&size=128&seed=1&speed=max");
  const measurement = (name: string) => page.locator(`[data-measurement=${name}]`);
  await expect(measurement("disc_diameter")).toHaveAttribute("data-value", /^\d/);
  await expect(measurement("disc_diameter")).toBeHidden();
  await page.getByText("Measurements", { exact: true }).click();
  await expect(measurement("disc_diameter")).toBeVisible();
  await expect(measurement("wavelength")).toHaveText(/^[23]\d/);
  await expect(measurement("coverage")).toBeHidden();
});

test("the plots are drawn, give values by pointer and key, and export as CSV", async ({ page }) => {
  await open(page, "preset=discs&size=128&seed=1&speed=max");
  await expectReading(page, "pattern", "discs");
  await button(page, "Step one sweep").click();
  const plot = (name: string) => page.locator(`[data-plot=${name}]`);
  await plot("acceptance").scrollIntoViewIfNeeded();
  await expect(plot("structure")).toContainText(/theory: 29\.\d sites/);
  await expect(plot("acceptance").locator("svg")).toContainText("q = 8fine");
  await expect(plot("discs").locator(".bars")).toHaveAttribute("d", /^M/);
  await plot("energy").hover();
  await expect(plot("energy").locator(".chart-tip")).toHaveText(/^sweeps: [\d.]+\senergy per site: −\d/);
  await plot("spectrum").hover();
  await expect(plot("spectrum").locator(".chart-tip")).toHaveText(/^kx.*\sky.*\sS: \d/);
  await plot("potential").locator("svg").press("ArrowRight");
  await expect(plot("potential").getByRole("status")).toHaveText(/distance r \(sites\): 0\sJ\(r\): 0\.9$/);

  await button(page, "Export").click();
  const { bytes } = await downloaded(page, () => button(page, "Save the plots' data (.csv)").click());
  const [header, ...rows] = bytes.toString().trim().split("\n");
  expect(header).toBe("plot,series,x_label,x,y_label,y,spread");
  expect([...new Set(rows.map((row) => row.split(",")[0]))]).toEqual([
    "Potential",
    "Energy",
    "Structure factor",
    "Structure factor in two dimensions",
    "Disc sizes",
    "Acceptance by level",
  ]);
});

test("a weak repulsion is shaded larger and says so, while the line stays true", () => {
  const plotOf = (...j: number[]) => potentialPlot({ r: [0, 10], j });
  const { y, series } = plotOf(0.9, -0.03125);
  expect(series.map((one) => [one.name, one.y[1]])).toEqual([
    ["attracts", 0],
    ["repels (shaded ×10)", -0.3125],
    ["", -0.03125],
  ]);
  expect(y.ticks?.map(([value]) => value)).toEqual([0, 0.5]);
  for (const plain of [plotOf(1, -0.5), plotOf(1, 0), plotOf(-1, -0.01), plotOf(0, 0)])
    expect(plain.series[1]?.name).toBe("repels");
});

test("fresh noise has an energy to see and no wavelength, and a prime size is explained", async ({
  page,
}) => {
  await open(page, still);
  await expect(page.locator("[data-plot=energy] .points")).toHaveAttribute("d", /^M/);
  await expect(page.locator("[data-plot=energy] svg")).toContainText(/^0/);
  await expect(readout(page, "wavelength")).toHaveAttribute("data-value", "");
  await expect(readout(page, "wavelength")).toHaveText("–");
  await type(page, "size", "101");
  await expect(notices(page)).toContainText("each cell is one site");
});

test("a history stays bounded, and keeps the whole run's mean and spread", () => {
  const history = new History();
  for (let time = 0; time < 2 ** 17; time++) history.add(time, time % 2 === 0 ? 1 : 5, "energy");
  const { x = [], y = [], error = [] } = history.stretches()[0] ?? {};
  expect(x).toHaveLength(256);
  expect([x[0], x.at(-1)]).toEqual([255.5, 2 ** 17 - 256.5]);
  for (const mean of y) expect(mean).toBeCloseTo(3, 9);
  for (const spread of error) expect(spread).toBeCloseTo(2, 9);
});

test("ticks are round, whatever the data", () => {
  const ticks = (values: number[], log = false) =>
    new Scale({ label: "", log }, values, 4, true).ticks.map(([, text]) => text);
  expect(ticks([0.03, 0.27])).toEqual(["0", "0.05", "0.1", "0.15", "0.2", "0.25", "0.3"]);
  expect(ticks([-7.2, -3.9])).toEqual(["−8", "−7", "−6", "−5", "−4", "−3"]);
  expect(ticks([0, 0.2, 70], true)).toEqual(["0.1", "1", "10", "100"]);
  expect(ticks([1e7, 1.0003e7])).toContain("1.0001e7");
  for (const values of [[], [0], [5, 5], [Number.NaN], [1e-300, 1e300], [1, 1 + 1e-15]]) {
    for (const log of [false, true]) {
      expect(ticks(values, log).length).toBeGreaterThan(1);
      expect(ticks(values, log).length).toBeLessThan(12);
    }
  }
});

test("error bars are rounded as the server rounds them", () => {
  const cases = JSON.parse(readFileSync(`${root}sim/internal/wording/testdata/decimals.json`, "utf8"));
  expect(cases).not.toHaveLength(0);
  for (const { stderr, decimals } of cases) expect(decimalsFor(stderr), String(stderr)).toBe(decimals);
});

test("numbers are read as the server reads them, and text stays text in a CSV", async () => {
  expect(["0.6", "0,6", " 5e7 ", "−1,5", "0,125"].map(parseNumber)).toEqual([0.6, 0.6, 5e7, -1.5, 0.125]);
  for (const text of ["", "50,000", "0x10", "Infinity", "1e999", "1,2,3"])
    expect(parseNumber(text)).toBeNaN();
  expect([0.1 + 0.2, -1234.5, 2e-7, null].map((value) => formatNumber(value))).toEqual([
    "0.3",
    "−1234",
    "2e−7",
    "–",
  ]);
  expect(await csv([["=1+1", 'a,"b"', -1, Number.NaN]]).text()).toBe(`'=1+1,"a,""b""",-1,\n`);
});
