import type { Page } from "@playwright/test";
import { expectAccessible } from "./support/axe";
import { button, expectInLink, goTo, notices, shades } from "./support/explorer";
import { expect, test } from "./support/fixtures";

// With reduced motion the runs go at full speed, where they otherwise take seconds to be watched.
test.use({ contextOptions: { reducedMotion: "reduce" } });

const trial = (page: Page, side: string) => page.locator(`[data-trial=${side}]`);
const verdict = (page: Page) => page.locator(".verdict:visible");
const happened = (page: Page) => page.locator(".choice:has([data-happened]:visible)");
const heading = (page: Page) => page.getByRole("heading", { level: 2 });

async function predict(page: Page, choice: string): Promise<void> {
  await page.getByRole("radio", { name: choice }).check();
  await button(page, "Test my prediction").click();
}

async function figure(page: Page, side: string): Promise<number> {
  await expect(trial(page, side)).toHaveAttribute("data-state", "done");
  return Number(await trial(page, side).locator("dd:visible").getAttribute("data-value"));
}

test("a lesson asks before it shows, and works by keyboard", async ({ page }) => {
  await page.goto("learn?seed=1#patterns/2");
  await expect(page.locator("[data-summary]")).toHaveText("Attraction. Pattern: separated.");
  await button(page, "Test my prediction").click();
  await expect(page.getByRole("radio").first()).toBeFocused();
  await expect(trial(page, "right").locator("canvas")).toBeHidden();
  await expect(page.getByText("That contest between")).toBeHidden();

  for (const key of ["ArrowDown", "Tab", "Enter"]) await page.keyboard.press(key);
  await expect(verdict(page)).toBeFocused();
  await expect(verdict(page).locator("strong:visible")).toHaveText("As you predicted.");
  await expect(page.getByText("That contest between")).toBeVisible();
  await expect(page.getByRole("img", { name: /^Attraction and repulsion: / })).toBeVisible();
  await expectAccessible(page);

  await page.keyboard.press("Tab");
  await expect(page.getByRole("slider", { name: "repulsion strength" })).toBeFocused();
  await page.keyboard.press("Home");
  await expect(page.getByRole("img", { name: "With χ = 0: separated" })).toBeVisible();
  await expect(page.getByRole("img", { name: "Potential" })).toBeVisible();

  await page.getByRole("link", { name: "Next step" }).press("Enter");
  await expect(page.getByRole("heading", { name: "Turn up the heat" })).toBeFocused();
  await expect(page).toHaveURL(/#patterns\/3$/);
  await predict(page, "They keep their pattern");
  await expect(verdict(page).locator("strong:visible")).toHaveText("Not what you predicted.");
  await expect(happened(page)).toContainText("the pattern is gone");

  await trial(page, "right").getByRole("link", { name: "Open in the explorer" }).click();
  await expect(page.locator("[data-param=beta]")).toHaveValue("0.05");
  await expectInLink(page, "seed", "1");
});

test("the figures come from the runs, and a new seed gives others", async ({ page }) => {
  await page.goto("learn?seed=1#coarse-graining");
  await predict(page, "The same");
  const [sites, counts] = [await figure(page, "left"), await figure(page, "right")];
  expect(counts).not.toBe(sites);
  await expect(verdict(page)).toContainText(
    `${sites.toFixed(1)} sites on the left, ${counts.toFixed(1)} sites`,
  );
  await expect(happened(page)).toContainText("The same");
  await expect(trial(page, "right").locator("canvas")).toHaveAttribute("width", "32");
  await button(page, "Again, with a new seed").click();
  await expect(verdict(page)).toBeVisible();
  expect(await figure(page, "left")).not.toBe(sites);

  await page.goto("learn?seed=1#two-level/3");
  await predict(page, "Fewer than half");
  expect(await figure(page, "left")).toBe(1);
  expect(await figure(page, "right")).toBeGreaterThan(0.2);
  await expect(happened(page)).toContainText("Fewer than half");
});

test("a challenge is checked against the run, and progress is kept", async ({ page }) => {
  const field = page.locator("[data-param=chi]");
  const lesson = page.getByRole("link", { name: "What sets the wavelength" });
  const tryValue = async (value: string) => {
    await field.fill(value);
    await field.press("Enter");
  };
  await page.goto("learn?seed=1#wavelength/challenge");
  await expect(verdict(page)).toHaveText("Not yet. The stripes are too far apart.");
  await tryValue("0.5");
  await expect(verdict(page)).toHaveText("Not yet. The stripes are too close together.");
  await tryValue("much");
  await expect(page.locator("[data-control=chi] .error")).toContainText("chi");
  await expect(field).toHaveValue("0.5");
  await expect(lesson).not.toHaveAccessibleName(/done/);

  await tryValue("0,27");
  await expect(verdict(page)).toContainText("Challenge met.");
  expect(Math.abs((await figure(page, "right")) - 20)).toBeLessThan(0.5);
  await expectAccessible(page);
  await page.reload();
  await expect(lesson).toHaveAccessibleName(/done/);
  await expect(field).toHaveValue("0.27");
  await expect(verdict(page)).toContainText("Challenge met.");

  // This slider counts the lattice on the left again, and does not go on from the coarser counts.
  await page.goto("learn?seed=1#coarse-graining/1");
  await predict(page, "The same");
  await expect(page.getByRole("link", { name: /^Step 1.*done/ })).toBeVisible();
  await expect(page.getByRole("link", { name: /^Step 2/ })).not.toHaveAccessibleName(/done/);
  await page.getByRole("slider").press("Home");
  await expect(page.getByRole("img", { name: "With q = 1: stripes" })).toBeVisible();
  expect(await shades(trial(page, "right").locator("canvas"))).toEqual(
    await shades(trial(page, "left").locator("canvas")),
  );
});

test("a run that goes against the lesson is reported as it is", async ({ page }) => {
  // The page's own text is kept, but the run on the right is made cold instead of hot.
  await page.addInitScript(() =>
    document.addEventListener("readystatechange", () => {
      const step = document.querySelector<HTMLElement>("[data-step='patterns/3']");
      if (step) step.dataset.experiment = step.dataset.experiment?.replace("beta=0.05", "beta=0.25");
    }),
  );
  await page.goto("learn?seed=1#patterns/3");
  await predict(page, "They keep their pattern");
  await expect(verdict(page).locator("strong:visible")).toHaveText("As you predicted.");
  await expect(page.locator("[data-unusual]:visible")).toBeVisible();
});

test("on a phone, a step is watched as it runs, and outlives the server", async ({
  page,
  server,
  consoleErrors,
}) => {
  consoleErrors.allowLostServer();
  await page.emulateMedia({ reducedMotion: "no-preference" });
  await page.setViewportSize({ width: 390, height: 844 });
  await page.goto("learn?seed=1#no-such-lesson");
  await expect(notices(page)).toContainText("names no step");
  await expect(heading(page)).toHaveText("Attraction alone");
  await page.getByRole("link", { name: "Step 3" }).click();
  await predict(page, "They scatter");
  await expect(trial(page, "right")).toHaveAttribute("data-state", "running");
  await server.stop();
  await page.emulateMedia({ reducedMotion: "reduce" });
  await expectAccessible(page);
  await server.start();
  await expect(verdict(page).locator("strong:visible")).toHaveText("As you predicted.");
  await expect(verdict(page)).toBeInViewport();
  await expect(trial(page, "right").locator("canvas")).toBeInViewport({ ratio: 1 });
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
});

test("answers outlive other steps, other pages and a reload", async ({ page }) => {
  await page.goto("learn#coarse-graining");
  await predict(page, "The same");
  await expect(verdict(page)).toBeVisible();
  const [text, picture] = [
    await verdict(page).innerText(),
    await shades(trial(page, "right").locator("canvas")),
  ];
  await page.getByRole("link", { name: "Step 2" }).click();
  await page.getByRole("radio").last().check();

  await goTo(page, "Explore");
  await goTo(page, "Learn");
  await expect(page).toHaveURL(/#coarse-graining\/2$/);
  await expect(page.getByRole("radio").last()).toBeChecked();
  await page.reload();
  await page.getByRole("link", { name: "Step 1" }).click();
  await expect(verdict(page)).toHaveText(text, { useInnerText: true });
  await figure(page, "right");
  expect(await shades(trial(page, "right").locator("canvas"))).toEqual(picture);

  await button(page, "Clear my answer").click();
  await page.reload();
  await expect(button(page, "Test my prediction")).toBeVisible();
  await expect(page.getByRole("radio", { checked: true })).toHaveCount(0);
});
