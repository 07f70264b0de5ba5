import type { Page } from "@playwright/test";
import { History } from "../src/explore/history";
import { present } from "./support/classroom";
import {
  button,
  downloaded,
  expectReading,
  field,
  open,
  reading,
  setHidden,
  stepTo,
  still,
} from "./support/explorer";
import { expect, test } from "./support/fixtures";

/** The exported energies, as their sweep and label. A slow step is also measured on its way, which is left out. */
async function energies(page: Page): Promise<string[]> {
  const save = () => page.locator("[data-export=csv]").dispatchEvent("click");
  const rows = (await downloaded(page, save)).bytes.toString().split("\n");
  return rows
    .filter((row) => /^Energy,[^,]*,sweeps,\d+,/.test(row))
    .map((row) => row.split(",").slice(3, 5).join(" "));
}

/** Browsers hold back a page that starts many downloads at once. */
const expectEnergies = (page: Page, want: string[]) =>
  expect.poll(() => energies(page), { intervals: [400] }).toEqual(want);

test("the energies outlive a reload, an undone reset and the server, each under its label", async ({
  page,
  server,
  consoleErrors,
}) => {
  consoleErrors.allowLostServer();
  await open(page, still);
  const want = ["0 energy per site"];
  await expectEnergies(page, want);
  await stepTo(page, 1);
  want.push("1 energy per site");
  await expectEnergies(page, want);
  await field(page, "method").selectOption("cgmc");
  want.push("1 coarse energy per site");
  await expectEnergies(page, want);

  await page.reload();
  await expectEnergies(page, want);
  await button(page, "Reset").click();
  await expectEnergies(page, ["0 coarse energy per site"]);
  await page.reload();
  await page.getByRole("button", { name: "Undo" }).click();
  await expectReading(page, "steps", 64 * 64);
  await expectEnergies(page, want);

  await server.stop();
  await server.start();
  await stepTo(page, 2);
  await expectEnergies(page, [...want, "2 coarse energy per site"]);
});

test.describe("in a class", () => {
  test.use({ serverFlags: ["--public-url", "https://school.example/nano"] });

  test("the sweeps that a hidden presenter missed are a gap", async ({ page, newVisitor }) => {
    await open(page, "size=64&seed=1");
    const student = await newVisitor();
    await open(student, await present(page));
    await button(page, "Close").click();
    const lines = page.locator("[data-plot=energy] path.line[d*=L]");
    await expect(lines).toHaveCount(1);
    await setHidden(page, true);
    const from = await reading(student, "sweeps");
    await expect.poll(() => reading(student, "sweeps")).toBeGreaterThan(from + 25);
    await setHidden(page, false);
    await expect(lines).toHaveCount(2);
    await expect(page.locator("[data-plot=energy] .chart-legend")).toBeEmpty();
  });
});

test("points never merge over a gap or a change of label, and stay bounded", () => {
  const history = new History();
  for (let time = 0; time < 9000; time++) {
    history.add(time, Math.floor(time / 3000), time < 6000 ? "fine" : "coarse", time === 3000);
  }
  const summary = (one: History) => one.stretches().map(({ label, y }) => [label, ...new Set(y)].join());
  expect(summary(history)).toEqual(["fine,0", "fine,1", "coarse,2"]);
  expect(summary(history.until(4000))).toEqual(["fine,0", "fine,1"]);
  for (let time = 9000; time < 12_000; time++) {
    history.add(time, 0, "fine", true);
    if (history.size > 400) throw new Error(`${history.size} points`);
  }
  expect(history.stretches().at(-1)?.x).toEqual([11_999]);
});
