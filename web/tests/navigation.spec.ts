import type { Page } from "@playwright/test";
import { expectAccessible } from "./support/axe";
import { bar, expectSameLattice, present } from "./support/classroom";
import {
  button,
  expectInLink,
  expectReading,
  field,
  goTo,
  notices,
  open,
  readout,
  sites,
  stepTo,
  still,
  type,
} from "./support/explorer";
import { expect, test } from "./support/fixtures";

// A run that no page holds is gone at once, as it would be after a long visit elsewhere.
test.use({ serverFlags: ["--public-url", "https://school.example/nano", "--linger", "1ms"] });

const sweep = 64 * 64;
const storage = (page: Page) => page.evaluate(() => ({ ...sessionStorage }));

async function watchLive(page: Page): Promise<void> {
  await expect(page.getByRole("link", { name: "Watch these settings live" })).toHaveAttribute("href", /seed/);
  await goTo(page, "Watch these settings live");
}

async function teach(page: Page): Promise<string> {
  await open(page, still);
  await stepTo(page, 1);
  const room = await present(page);
  await button(page, "Close").click();
  return room;
}

test("a run outlives every way back to the explorer", async ({ page }) => {
  await open(page, still);
  await stepTo(page, 1);
  const ways: [string, () => Promise<unknown>][] = [
    ["Compare", () => goTo(page, "Explore")],
    ["Compare", () => watchLive(page)],
    ["Hysteresis", () => goTo(page, "nanopattern")],
    ["Learn", () => page.goBack()],
  ];
  for (const [i, [other, back]] of ways.entries()) {
    const before = await sites(page);
    await goTo(page, other);
    await expect(page).toHaveTitle(new RegExp(other));
    await back();
    await expectReading(page, "steps", (i + 1) * sweep);
    await expect.poll(() => sites(page)).toBe(before);
    await expectInLink(page, "seed", "1");
    await stepTo(page, i + 2);
  }
  // This entry of the history was made at an earlier sweep.
  await page.goBack();
  await page.goBack();
  await expectReading(page, "steps", 5 * sweep);
});

test("a link to other settings starts a new run, and Back and Forward go between the two", async ({
  page,
}) => {
  await open(page, still);
  await stepTo(page, 1);
  await goTo(page, "Compare");
  await expect(readout(page, "status")).toHaveAttribute("data-value", /./);
  await type(page, "beta", "0.3");
  await expectInLink(page, "beta", "0.3");
  await watchLive(page);
  await expect(field(page, "beta")).toHaveValue("0.3");
  await page.goBack();
  await page.goBack();
  await expectReading(page, "steps", sweep);
  await expect(field(page, "beta")).toHaveValue("0.2");
  await page.goForward();
  await page.goForward();
  await expect(field(page, "beta")).toHaveValue("0.3");
});

test("a class follows its presenter to other pages, over a restart too", async ({
  page,
  newVisitor,
  server,
  consoleErrors,
}) => {
  consoleErrors.allowLostServer();
  const room = await teach(page);
  await goTo(page, "Compare");
  await expect(bar(page)).toContainText("No one is following yet");
  const latecomer = await newVisitor();
  const sockets: string[] = [];
  latecomer.on("websocket", (socket) => sockets.push(socket.url()));
  await latecomer.goto(`./?${room}`);
  await expectReading(page, "status", "done");
  await expectReading(latecomer, "status", "done");
  await expect(readout(latecomer, "summary")).toHaveText(await readout(page, "summary").innerText());
  await expect(field(latecomer, "beta")).toBeDisabled();
  expect(sockets.join(), "a follower runs no study").not.toContain("/job");
  await expect(bar(page)).toContainText("1 student is following");
  await expectAccessible(page, ".classroom-bar");

  await server.stop();
  await expect(notices(page)).toContainText("connection to the server is lost");
  await server.start();
  await expect(notices(page)).toBeEmpty();
  await expect(bar(page)).toContainText("1 student is following");
  await page.goto("hysteresis?size=16");
  await expect(latecomer).toHaveTitle(/Hysteresis/);
  await expect(readout(latecomer, "summary")).not.toBeEmpty();
  await goTo(page, "Explore");
  await stepTo(page, 2);
  await expectReading(latecomer, "steps", 2 * sweep);

  await goTo(page, "Learn");
  await expect(latecomer.getByRole("heading", { name: "Attraction alone" })).toBeVisible();
  await button(page, "Stop presenting").click();
  await expect(bar(latecomer)).toContainText("The presenter has stopped");
  await goTo(page, "Explore");
  await expectReading(page, "steps", 2 * sweep);
  await expect(bar(page)).toBeHidden();
});

test("a student stays in the room until they leave it", async ({ page, newVisitor }) => {
  const student = await newVisitor();
  await open(student, await teach(page));
  await goTo(student, "Explore");
  await expect(bar(student)).toContainText("You are following the class");
  await expect(student).toHaveURL(/\?room=\w+$/);

  await goTo(student, "Compare");
  await expect(bar(student)).toContainText("You are still in the class");
  await expect(bar(page)).toContainText("1 student is following");
  await type(student, "beta", "0.3");
  await expectInLink(student, "beta", "0.3");
  await watchLive(student);
  await expect(bar(student)).toContainText("This is your own copy");
  await expect(field(student, "beta")).toHaveValue("0.3");
  await goTo(student, "Learn");
  await button(student, "Back to the class").click();
  await expect(bar(student)).toContainText("You are following the class");
  await expectReading(student, "steps", sweep);

  await button(student, "Leave the class").click();
  await expect(bar(page)).toContainText("No one is following");
  await expectInLink(student, "seed", "1");
  await expectSameLattice(student, page);
  await goTo(student, "Explore");
  await stepTo(student, 2);
  await expect(bar(student)).toBeHidden();
  await expectReading(page, "steps", sweep);
});

test("what an open tab has stored gives a duplicate a copy, and a discarded tab all", async ({
  page,
  newVisitor,
}) => {
  await teach(page);
  await expect.poll(async () => JSON.parse((await storage(page)).explore).held?.steps).toBe(sweep);
  const stored = await storage(page);
  const reopen = async () => {
    const tab = await newVisitor();
    await tab.addInitScript((stored) => Object.assign(sessionStorage, stored), stored);
    await open(tab, "");
    await expectReading(tab, "steps", sweep);
    return tab;
  };

  const duplicate = await reopen();
  await stepTo(duplicate, 2);
  await expect(bar(duplicate)).toBeHidden();
  await expectReading(page, "steps", sweep);
  await expect(bar(page)).toContainText("You are presenting");

  await page.close();
  await expect(bar(await reopen())).toContainText("You are presenting");
});
