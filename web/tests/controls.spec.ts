import {
  button,
  canvas,
  expectInLink,
  expectReading,
  field,
  open,
  pointOn,
  reading,
  sites,
  slider,
  still,
  type,
} from "./support/explorer";
import { expect, test } from "./support/fixtures";

test("slider, field and run agree on any typed value", async ({ page }) => {
  await open(page, still);
  const start = await sites(page);
  for (const [typed, value] of [
    ["0,6", "0.6"],
    ["0.12345", "0.12345"],
    ["5e1", "50"],
    ["50.0", "50"],
  ]) {
    await type(page, "beta", typed);
    await expect(field(page, "beta")).toHaveValue(value);
    await expect(slider(page, "beta")).toHaveValue(value);
    await expectInLink(page, "beta", value);
  }
  await slider(page, "beta").fill("0.3");
  await slider(page, "beta").press("ArrowRight");
  await expect(field(page, "beta")).toHaveValue("0.31");
  await expectInLink(page, "beta", "0.31");
  await expect(slider(page, "beta")).toHaveAttribute("max", "1.5");
  await field(page, "beta").evaluate((input: HTMLInputElement) => {
    input.value = "0.4";
    input.dispatchEvent(new Event("change"));
  });
  await expect(slider(page, "beta")).toHaveValue("0.4");
  expect(await sites(page)).toBe(start);
});

test("sliders act on the lattice on screen", async ({ page }) => {
  await open(page, still);
  await button(page, "Step one sweep").click();
  await expectReading(page, "steps", 4096);
  const before = await sites(page);
  const curve = page.locator("[data-plot=potential] .line");
  const shape = await curve.getAttribute("d");
  await slider(page, "ra").fill("6");
  await slider(page, "q").fill("4");
  await field(page, "method").selectOption("mh");
  await expectInLink(page, "method", "mh");
  await expect(curve).not.toHaveAttribute("d", shape ?? "");
  expect(await sites(page)).toBe(before);

  await slider(page, "coverage").fill("0.75");
  await expectReading(page, "coverage", 0.75);
  const after = await sites(page);
  expect([...before].every((site, i) => site <= after[i])).toBe(true);
  await expectReading(page, "steps", 4096);
});

test("the q slider stops only at divisors, by value, key and drag", async ({ page }) => {
  await open(page, "size=60&q=6&seed=1&paused=1");
  const q = slider(page, "q");
  for (const [key, value] of [
    ["ArrowRight", "10"],
    ["ArrowRight", "12"],
    ["ArrowLeft", "10"],
    ["Home", "1"],
  ]) {
    await q.press(key);
    await expect(q).toHaveValue(value);
  }
  await q.fill("14");
  await expect(q).toHaveValue("15");
  await expect(canvas(page, "coarse")).toHaveAttribute("width", "4");

  const seen = new Set<number>();
  await page.mouse.move(...(await pointOn(q, 0.02, 0.5)));
  await page.mouse.down();
  for (let share = 0.04; share < 1; share += 0.04) {
    await page.mouse.move(...(await pointOn(q, share, 0.5)));
    seen.add(Number(await q.inputValue()));
  }
  await page.mouse.up();
  expect([...seen]).toEqual([1, 2, 3, 4, 5, 6, 10, 12, 15, 20, 30, 60]);
});

test("a refused value is explained beside its control, and the run goes on", async ({ page }) => {
  await open(page, "size=64&seed=1");
  for (const [name, text, reason, kept] of [
    ["q", "7", "divide", "8"],
    ["coverage", "2", "0 to 1", "0.5"],
    ["j0", "50,000", "ambiguous", "1"],
    ["beta", "<b>hot</b>", "<b>hot</b>", "0.2"],
  ]) {
    await type(page, name, text);
    await expect(page.locator(`[data-control=${name}] .error`)).toContainText(reason);
    await expect(field(page, name)).toHaveValue(kept);
  }
  const steps = await reading(page, "steps");
  await expect.poll(() => reading(page, "steps")).toBeGreaterThan(steps);
  await type(page, "beta", "0.3");
  await expect(page.locator(".control .error:visible")).toHaveCount(0);
});

test("annealing ramps beta, but never overwrites a field that is being edited", async ({ page }) => {
  await open(page, still);
  await page.getByText("Starts and annealing").click();
  await page.getByLabel("β from").fill("cold");
  await button(page, "Anneal").click();
  await expect(page.locator(".anneal .error")).toContainText("must be a number");
  await page.getByLabel("β from").fill("0,3");
  await page.getByLabel("seconds").fill("200");
  await button(page, "Anneal").click();
  const beta = async () => Number(await slider(page, "beta").inputValue());
  await expect.poll(beta).toBeGreaterThan(0.3);

  await field(page, "beta").fill("0.1");
  const before = await beta();
  await expect.poll(beta).toBeGreaterThan(before);
  await expect(field(page, "beta")).toHaveValue("0.1");
  await field(page, "beta").press("Escape");
  await expect(field(page, "beta")).toHaveValue(/^0\.[345]/);

  await button(page, "Stop").click();
  await page.getByLabel("seconds").fill("0.2");
  await button(page, "Anneal").click();
  await expect(field(page, "beta")).toHaveValue("0.6");
});

test("controls that do not apply are hidden", async ({ page }) => {
  await open(page, still);
  await expect(slider(page, "k")).toBeHidden();
  await expect(slider(page, "field")).toBeHidden();
  await field(page, "potential").selectOption("ising-cw");
  await field(page, "dynamics").selectOption("flip");
  await expect(slider(page, "k")).toBeVisible();
  await expect(slider(page, "field")).toBeVisible();
  await expect(slider(page, "ra")).toBeHidden();
});

test("a refusal at the foot of the settings is brought into sight", async ({ page }) => {
  await open(page, still);
  await page.getByText("Starts and annealing").click();
  await page.getByLabel("seconds").fill("-3");
  await button(page, "Anneal").click();
  await expect(page.locator(".anneal .error")).toBeInViewport({ ratio: 0.9 });

  await page.setViewportSize({ width: 1366, height: 500 });
  await field(page, "size").evaluate((input) => input.scrollIntoView({ block: "end" }));
  await type(page, "size", "99999");
  await expect(page.locator("[data-control=size] .error")).toBeInViewport({ ratio: 0.9 });
});
