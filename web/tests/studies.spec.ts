import { readFile } from "node:fs/promises";
import type { Page } from "@playwright/test";
import { button, readout, type } from "./support/explorer";
import { expect, test } from "./support/fixtures";

const finished = (page: Page) => expect(readout(page, "status")).toHaveAttribute("data-value", "done");

test("the explorer's settings reach Compare, which finds CGMC's stripes too wide", async ({ page }) => {
  await page.goto("./?size=128&beta=0.25&paused=1&seed=1");
  await expect(page.getByRole("link", { name: "Compare" })).toHaveAttribute("href", /beta=0.25/);
  await page.getByRole("link", { name: "Compare" }).click();
  await expect(page.locator("input[data-param=beta]")).toHaveValue("0.25");
  await expect(readout(page, "summary")).toContainText("CGMC at q=8");

  await type(page, "steps", "8e5");
  await type(page, "qs", "4,8");
  await expect(page).toHaveURL(/qs=4,8&size=128&steps=800000&seed=\d+$/);
  await finished(page);
  await expect(readout(page, "summary")).toHaveText(
    /^CGMC at q=8 makes the \w+ [\d.]+% ± [\d.]+% too (wide|long); two/,
  );
  await expect(readout(page, "conditions")).toContainText("cell moves (move-cell 8)");
  await expect(page.locator("[data-observable=wavelength] .badge").first()).toHaveText("differs");
  await expect(page.locator("td:last-child [data-cause=coarsening]")).toHaveCount(0);
  await expect(page.locator("canvas[data-level=coarse]")).toHaveJSProperty("width", 16);
  for (const plot of await page.locator("[data-plot]").all()) {
    await plot.scrollIntoViewIfNeeded();
    await expect(plot.locator("path:is(.line, .bars)").first()).toHaveAttribute("d", /^M.+L/);
  }

  await type(page, "tolerance", "90%");
  await expect(readout(page, "limits")).toContainText("CGMC keeps the wavelength within 90% up to q=8");
  await page.getByLabel("Judge by").selectOption("coarse energy");
  await expect(readout(page, "limits")).toContainText("keeps the coarse energy");
});

test("Compare swaps methods, names bad values and gives the exact loss", async ({ page }) => {
  await page.goto("compare?preset=kac&size=8&q=4&steps=2000&replicas=3&beta=hot&seed=1");
  await expect(page.locator(".notices")).toContainText("beta must be");
  await finished(page);
  await expect(page.locator("[data-observable=coverage]")).toBeVisible();
  await expect(page.locator("[data-grids] td").last()).toHaveText(/^0\.\d+$/);

  await type(page, "replicas", "1");
  await expect(page.locator("[data-control=replicas] .error")).toContainText(
    "replicas must be a whole number from 2",
  );
  await expect(page.locator("input[data-param=replicas]")).toHaveValue("3");

  await button(page, "CGMC").click();
  await page.getByRole("group", { name: "multilevel" }).getByText("splitting").click();
  await expect(page.locator(".lattice-title:visible")).toHaveText([
    "Metropolis",
    "Approximate two-level, q=4",
    "Multilevel with splitting, q=4,2",
  ]);
  await expect(page).toHaveURL(/methods=two-level:approximate,multilevel:splitting/);
  await button(page, "4× longer").click();
  await expect(readout(page, "conditions")).toContainText("8000 steps");

  await type(page, "steps", "1e12");
  await expect(page.locator("[data-problem]")).toContainText("--max-study-steps");
});

test("Compare's figures and buttons keep within their boxes in narrow windows", async ({ page }) => {
  await page.goto("compare?size=32&steps=2000&replicas=2&qs=8&seed=1");
  await finished(page);
  await page
    .locator("[data-verdict] .muted")
    .evaluateAll((all) => all.map((one) => one.replaceChildren("gap 114.25 ± 100.75%")));
  await page
    .locator("[data-verdict] .badge")
    .evaluateAll((all) => all.map((one) => one.replaceChildren("not converged")));
  for (const width of [320, 390, 900]) {
    await page.setViewportSize({ width, height: 844 });
    const spilling = await page
      .locator(".scroller, .verdicts td, .verdicts figcaption, .verdicts .lattice-key, .methods button")
      .evaluateAll((all) =>
        all.filter((one) => one.scrollWidth > one.clientWidth).map((one) => one.textContent),
      );
    expect(spilling, `at ${width} pixels`).toEqual([]);
  }
});

test("Hysteresis draws as it runs, stops, and survives a restart of the server", async ({
  page,
  server,
  consoleErrors,
}) => {
  consoleErrors.allow(/WebSocket/);
  await page.goto("hysteresis?size=16&replicas=1&sweeps=20000&seed=1");
  await expect(button(page, "Ising and Curie–Weiss")).toBeVisible();
  await expect(page.locator(".loops path.line").first()).toHaveAttribute("d", /^M.+L/);
  await button(page, "Stop").click();
  await expect(readout(page, "status")).toHaveText(/^Stopped at \d\d?%$/);

  await button(page, "Start again").click();
  await expect(readout(page, "status")).toContainText("Provisional");
  await server.stop();
  await expect(page.locator("[data-problem]")).not.toBeEmpty();
  await server.start();
  await type(page, "sweeps", "50");
  await finished(page);
  await expect(readout(page, "summary")).toHaveText(
    /^Metropolis empties at h = 5\.\d+ and fills again at 3\.\d+/,
  );
});

test("Hysteresis has the exact curve of a ring, the Kac preset and a CSV", async ({ page }) => {
  await page.goto("hysteresis?dim=1&sweeps=10&seed=1");
  await finished(page);
  await expect(page.locator(".loops .chart-legend")).toContainText("exact equilibrium");

  await button(page, "Kac ring").click();
  await type(page, "sweeps", "10");
  await expect(readout(page, "conditions")).toContainText("ring of 512, kac, flip moves, 10 sweeps");
  await finished(page);
  await expect(button(page, "Kac ring")).toHaveAttribute("aria-pressed", "true");
  await expect(page.locator(".loops h2:visible")).toHaveText(["Cell side q=8", "Cell side q=64"]);
  await expect(page.locator("[data-distances] tr")).toHaveCount(5);

  await button(page, "Export").click();
  const [file] = await Promise.all([
    page.waitForEvent("download"),
    button(page, "Save hysteresis.csv").click(),
  ]);
  const lines = (await readFile(await file.path(), "utf8")).trim().split("\n");
  expect(lines).toHaveLength(1 + 5 * 2 * 31);
  await expect(page.locator("#share-command")).toHaveValue(
    /^nanopattern hysteresis .*--sweeps 10 .*--qs 8,64/,
  );
});
