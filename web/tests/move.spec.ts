import type { Page } from "@playwright/test";
import type { Move } from "../src/net/types";
import { expectAccessible } from "./support/axe";
import { expectSameLattice, present } from "./support/classroom";
import { button, canvas, field, open, reading, sites, stepTo, still, type } from "./support/explorer";
import { expect, test } from "./support/fixtures";

const card = (page: Page) => page.getByRole("region", { name: "One move" });
const verdicts = (page: Page) => card(page).locator("li:not(:first-child) .badge");

/** Returns a function that presses a button, waits for its move to be drawn, and gives it as the server sent it. */
function watchMoves(page: Page): (name: string) => Promise<Move> {
  const moves: Move[] = [];
  page.on("websocket", (socket) =>
    socket.on("framereceived", ({ payload }) => {
      const move = typeof payload === "string" && JSON.parse(payload).move;
      if (move) moves.push(move);
    }),
  );
  return async (name) => {
    const count = moves.length;
    await button(page, name).click();
    await expect.poll(() => moves.length).toBe(count + 1);
    const move = moves[count] as Move;
    const site = Math.max(move.from, move.to);
    await expect(card(page)).toContainText(`(${site % 64}, ${site >> 6})`);
    return move;
  };
}

test("a move is judged with the sampler's numbers, and marked where it is", async ({ page }) => {
  const press = watchMoves(page);
  await open(page, still);
  await stepTo(page, 1);
  const whole = await canvas(page, "fine").boundingBox();
  let move = await press("One move");
  while (move.tests.length > 1) move = await press("Next move");
  await expect(verdicts(page)).toHaveText(["rejected", "not run"]);
  await expect(card(page)).toContainText("Rejected at the coarse level.");
  await expect(card(page).locator("dd").first()).toHaveText(
    `+${Number(move.tests[0]?.energyChange.toPrecision(3))}`,
  );
  await expectAccessible(page, ".stage");

  await press("Next fine test");
  await expect(verdicts(page)).toHaveText(["passed", /passed|rejected/]);

  const before = await sites(page);
  move = await press("Next accepted");
  await expect(verdicts(page)).toHaveText(["passed", "passed"]);
  const after = await sites(page);
  expect([...after].flatMap((site, i) => (site === before[i] ? [] : `${i}:${site}`)).sort()).toEqual(
    [`${move.from}:0`, `${move.to}:1`].sort(),
  );
  const count = (site: number) => {
    const cellOf = (i: number) => `${(i % 64) >> 3} ${i >> 9}`;
    const full = (lattice: string) =>
      [...lattice].filter((s, i) => s === "1" && cellOf(i) === cellOf(site)).length;
    return `${full(before)} → ${full(after)}`;
  };
  await expect(card(page)).toContainText(`${count(move.from)} and ${count(move.to)}`);

  const picture = await canvas(page, "fine").boundingBox();
  const ring = await page.locator("[data-lattice=fine] .move-marks .to").boundingBox();
  if (!whole || !picture || !ring) throw new Error("the lattice or its mark is not shown");
  expect(picture.width).toBeGreaterThan(1.5 * whole.width);
  const siteAt = (middle: number, edge: number) => Math.floor((64 * (middle - edge)) / picture.width);
  expect(siteAt(ring.x + ring.width / 2, picture.x) + 64 * siteAt(ring.y + ring.height / 2, picture.y)).toBe(
    move.to,
  );

  await page.keyboard.press("Escape");
  await expect(card(page)).toBeHidden();
  await expect(button(page, "One move")).toBeFocused();
  await expect(page.locator(".move-marks")).toHaveCount(0);
  await expect.poll(() => canvas(page, "fine").boundingBox()).toEqual(whole);
});

test("other methods and flips are told in their own terms, and an empty lattice has no swap", async ({
  page,
}) => {
  await open(page, `${still}&coverage=0&method=mh`);
  await page.keyboard.press("m");
  await expect(card(page)).toContainText("The lattice is empty, so no swap can change it.");
  expect(await reading(page, "steps")).toBe(0);
  await button(page, "Close One move").click();

  await field(page, "dynamics").selectOption("flip");
  await type(page, "field", "0");
  await button(page, "One move").click();
  await expect(card(page)).toContainText("Add a particle at");
  await expect(card(page).locator("h3")).toHaveText(["Proposed at random", "Fine test"]);
  await expect(button(page, "Next fine test")).toBeHidden();

  await open(page, `${still}&method=multilevel&levels=16,4`);
  await button(page, "One move").click();
  await expect(card(page).locator("h3")).toHaveText([/Proposed/, /q = 16/, /q = 4/, "Fine test"]);
});

test("Escape closes the card from anywhere, and a run that was playing plays on", async ({ page }) => {
  await open(page, "size=64&seed=1");
  await button(page, "One move").click();
  await expect(button(page, "Play")).toBeVisible();
  await expect(card(page)).toBeVisible();
  await page.keyboard.press("Escape");
  await expect(card(page)).toBeHidden();
  await expect(button(page, "Pause")).toBeVisible();
});

test.describe("in a class", () => {
  test.use({ serverFlags: ["--public-url", "https://school.example/nano"] });

  test("a student sees the teacher's move and the teacher's place on the timeline", async ({
    page,
    newVisitor,
  }) => {
    await open(page, still);
    const student = await newVisitor();
    await open(student, await present(page));
    await button(page, "Close").click();
    await stepTo(page, 1);
    await button(page, "One move").click();
    await expect(verdicts(page)).toHaveCount(2);
    await expect(card(student).locator("ol")).toHaveText(
      (await card(page).locator("ol").textContent()) ?? "",
    );
    await expect(student.locator("[data-lattice=fine] .move-marks")).toBeVisible();
    await expect(button(student, "Next move")).toBeDisabled();

    await page.getByRole("slider", { name: "timeline" }).press("Home");
    await expect(card(student)).toBeHidden();
    await expect(student.locator("[data-readout=timeline]")).toHaveText("sweep 0 of 1");
    await expectSameLattice(student, page);
  });
});
