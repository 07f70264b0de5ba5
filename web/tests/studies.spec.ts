import { readFile } from "node:fs/promises";
import type { Page } from "@playwright/test";
import { button, field, readout, type } from "./support/explorer";
import { expect, test } from "./support/fixtures";

const finished = (page: Page) => expect(readout(page, "status")).toHaveAttribute("data-value", "done");

async function expectPlotsDrawn(page: Page, count: number): Promise<void> {
  for (const summary of await page.locator(".findings summary:visible").all()) await summary.click();
  const plots = page.locator("[data-plot]:visible");
  await expect(plots).toHaveCount(count);
  for (const plot of await plots.all()) {
    await plot.scrollIntoViewIfNeeded();
    await expect(plot.locator("path:is(.line, .bars)").first()).toHaveAttribute("d", /^M.+L/);
  }
}

test("Compare opens on the slow cooling, with the explorer's settings", async ({ page }) => {
  await page.goto("./?size=64&beta=0.25&dynamics=hop&paused=1&seed=1");
  await expect(page.getByRole("link", { name: "Compare" })).toHaveAttribute("href", /beta=0.25/);
  await page.getByRole("link", { name: "Compare" }).click();
  await expect(page.locator("input[data-param=beta]")).toHaveValue("0.25");
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("How wrong is the coarse model itself?");
  await expect(field(page, "steps")).toBeHidden();
  await type(page, "qs", "4,8");
  await expect(page).toHaveURL(/qs=4,8/);
  await finished(page);
  await expect(readout(page, "summary")).toContainText(
    /Cooled .* CGMC at q=8 .* The information loss is 0\.0\d+ ± /,
  );
  await expect(readout(page, "conditions")).toContainText("global moves, cooled over 15, 61 and 244 sweeps");
  await expect(page.locator(".lattice-title:visible")).toHaveText(["Metropolis", "CGMC, q=4", "CGMC, q=8"]);
  await expect(page.locator("[data-loss] td")).toHaveText(["0", /^0\.0\d+ ± /, /^0\.\d+ ± /]);
  await expect(readout(page, "onset")).toContainText(/CGMC at q=8 .*fail.* β = 0\.1/);
  await expect(page.locator(".verdicts tbody tr:visible")).toHaveCount(2);
  await button(page, "All figures").click();
  await expect(page.locator("[data-observable=histogram]")).toBeVisible();
  await expectPlotsDrawn(page, 10);

  await button(page, "Export").click();
  const [file] = await Promise.all([
    page.waitForEvent("download"),
    button(page, "Save compare-annealed.csv").click(),
  ]);
  expect(await readFile(await file.path(), "utf8")).toMatch(
    /^cgmc,,8,.*,244,0\.25,true,information_loss,0\./m,
  );
});

test("a link that sets the steps or the moves shows the quench, and a preset keeps the schedule", async ({
  page,
}) => {
  for (const [query, schedule] of [
    ["steps=100", "Quench"],
    ["dynamics=hop", "Quench"],
    ["beta=1", "Slow cooling"],
  ]) {
    await page.goto(`compare?size=16&replicas=2&${query}`);
    await expect(button(page, schedule)).toHaveAttribute("aria-pressed", "true");
  }
  await button(page, "Discs").click();
  await expect(page).toHaveURL(/coverage=0.25.*schedule=anneal/);
  await button(page, "4× longer").click();
  await expect(field(page, "anneal-sweeps")).toHaveValue("800");
});

test("the quench finds CGMC's stripes too wide, and lets an exact method agree", async ({ page }) => {
  await page.goto("compare?size=128&beta=0.25&seed=1");
  await button(page, "Quench").click();
  await expect(page.getByRole("heading", { level: 1 })).toHaveText(/^What would I see after this many steps/);
  await type(page, "steps", "8e5");
  await type(page, "qs", "4,8");
  await expect(page).toHaveURL(/qs=4,8&schedule=quench&size=128&steps=800000&seed=\d+$/);
  await finished(page);
  await expect(readout(page, "summary")).toHaveText(
    /^After 49 sweeps of cell moves, CGMC at q=8 makes the \w+ [\d.]+% ± [\d.]+% too (wide|long); two/,
  );
  await expect(readout(page, "conditions")).toContainText("cell moves (move-cell 8)");
  await expect(page.locator("[data-observable=wavelength] .badge").first()).toHaveText("differs");
  await expect(page.locator("td:last-child [data-cause=coarsening]")).toHaveCount(0);
  await expect(page.locator("canvas[data-level=coarse]")).toHaveJSProperty("width", 16);
  await expectPlotsDrawn(page, 7);

  await type(page, "tolerance", "90%");
  await expect(readout(page, "limits")).toContainText("CGMC keeps the wavelength within 90% up to q=8");
  await expect(page.locator("[data-observable=wavelength] .badge").last()).toHaveText("agrees");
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
  await button(page, "All figures").click();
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
  consoleErrors.allowLostServer();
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
    /^The lattice remembers its past: it empties when the field rises to 5\.\d+, and fills again when it falls to 3\.\d+/,
  );

  // Inside the loop the lattice is full on the way up and empty on the way down, and at its ends they are alike.
  const shades = () =>
    page.locator(".loop-pictures tbody tr:first-child canvas").evaluateAll((all: HTMLCanvasElement[]) =>
      all.map((one) => {
        const { data } = one.getContext("2d").getImageData(0, 0, one.width, one.height);
        return data.filter((value, i) => i % 4 === 0 && value < 128).length > data.length / 8
          ? "dark"
          : "light";
      }),
    );
  expect(await shades()).toEqual(["dark", "light"]);
  await page.getByLabel("The lattice at field").press("End");
  await expect(readout(page, "field")).toHaveText("6");
  expect(await shades()).toEqual(["light", "light"]);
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
  const [figure] = await Promise.all([
    page.waitForEvent("download"),
    button(page, "Save the figure as PNG").click(),
  ]);
  expect(figure.suggestedFilename()).toBe("hysteresis.png");
  expect((await readFile(await figure.path())).subarray(1, 4).toString()).toBe("PNG");
  await expect(page.locator("#share-command")).toHaveValue(
    /^nanopattern hysteresis .*--sweeps 10 .*--qs 8,64/,
  );
});
