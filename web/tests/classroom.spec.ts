import type { Page } from "@playwright/test";
import { expectAccessible } from "./support/axe";
import { bar, expectSameLattice, present } from "./support/classroom";
import {
  button,
  canvas,
  expectReading,
  field,
  open,
  pointOn,
  reading,
  sites,
  slider,
  still,
  type,
  useTool,
} from "./support/explorer";
import { expect, test } from "./support/fixtures";

test.describe("with an address that students can reach", () => {
  test.use({ serverFlags: ["--public-url", "https://school.example/nano", "--log-level", "debug"] });

  test("two students follow a teacher, and one tries it alone", async ({ page, newVisitor, server }) => {
    await open(page, still);
    const room = await present(page);
    const code = page.getByRole("img", { name: "QR code" });
    await expect
      .poll(() => code.evaluate((image: HTMLImageElement) => image.naturalWidth))
      .toBeGreaterThan(0);
    expect((await code.boundingBox())?.height).toBeGreaterThan(550);

    const [ada, ben] = [await newVisitor(), await newVisitor({ viewport: { width: 390, height: 844 } })];
    await open(ada, room);
    await open(ben, room);
    await expectReading(page, "followers", 2);
    await expectAccessible(page, ".classroom-dialog");
    await button(page, "Close").click();

    await type(page, "beta", "0.45");
    await button(page, "Step one sweep").click();
    for (const student of [ada, ben]) {
      await expect(slider(student, "beta")).toHaveValue("0.45");
      await expectReading(student, "steps", 64 * 64);
      await expectSameLattice(student, page);
    }

    await button(ada, "Try it yourself").click();
    await expect(bar(page)).toContainText("2 students are following (1 on their own)");
    await type(ada, "coverage", "0.25");
    await expectReading(ada, "coverage", 0.25);
    await ada.reload();
    await expectReading(ada, "coverage", 0.25);
    await expectReading(ada, "steps", 64 * 64);
    await expectReading(ben, "coverage", 0.5);
    await button(page, "Bring everyone back").click();
    await expectReading(ada, "coverage", 0.5);
    await button(ada, "My own run").click();
    await expectReading(ada, "coverage", 0.25);
    await button(ada, "Back to the class").click();
    await expectReading(ada, "coverage", 0.5);

    await page.reload();
    await expect(bar(page)).toContainText("2 students are following");
    await button(page, "Step one sweep").click();
    await expectReading(ben, "steps", 2 * 64 * 64);

    const secret = await page.evaluate(() => localStorage.getItem("nanopattern.presenter"));
    expect(secret).toHaveLength(32);
    expect([page.url(), ada.url(), await page.content(), server.log].join()).not.toContain(secret);
    await button(page, "Stop presenting").click();
    await expect(bar(ben)).toContainText("The presenter has stopped");
  });

  test("a student sees the teacher's zoom, grid, averaging, twin and pointer", async ({
    page,
    newVisitor,
  }) => {
    await open(page, still);
    const room = await present(page);
    await button(page, "Close").click();
    for (const name of ["Zoom in", "Cell grid", "Average over time"]) await useTool(page, name);
    await page.locator("[data-action=twin]").click();
    const fine = (of: Page) => of.locator("[data-lattice=fine] .lattice-window");
    await page.mouse.move(...(await pointOn(fine(page), 0.25, 0.75)));

    const student = await newVisitor({ viewport: { width: 390, height: 844 } });
    await open(student, room);
    await expect(canvas(student, "twin")).toBeVisible();
    await expect(canvas(student, "fine")).toHaveAttribute("style", /width: 200%/);
    await expect(student.getByText("Fine, averaged")).toBeVisible();
    await expect(fine(student).locator(".cell-grid")).toHaveAttribute("d", /M/);
    const pointer = fine(student).locator(".presenter-pointer");
    const [[x, y], [wantedX, wantedY]] = [
      await pointOn(pointer, 0.5, 0.5),
      await pointOn(fine(student), 0.25, 0.75),
    ];
    expect(Math.hypot(x - wantedX, y - wantedY)).toBeLessThan(2);
    await page.mouse.move(0, 0);
    await expect(pointer).toHaveCount(0);
  });

  test("a student cannot control the room", async ({ page, newVisitor }) => {
    await open(page, still);
    const room = await present(page);
    const student = await newVisitor();
    await open(student, room);
    await expect(slider(student, "beta")).toBeDisabled();
    await expect(button(student, "Reset")).toBeDisabled();
    await expect(student.locator(".handle:visible, .pencil:visible")).toHaveCount(0);
    await expect(button(student, "Present")).toBeHidden();

    // What a student could type into the console.
    const answer = await student.evaluate(
      (name) =>
        new Promise((resolve) => {
          const socket = new WebSocket(`ws://${location.host}/ws`);
          socket.onopen = () => {
            socket.send(JSON.stringify({ type: "hello", version: 1, room: name }));
            socket.send(JSON.stringify({ type: "set", seq: 1, values: { coverage: "1" } }));
          };
          socket.onmessage = ({ data }) => String(data).includes('"reply"') && resolve(data);
        }),
      room.replace("room=", ""),
    );
    expect(answer).toContain("Only the presenter controls this room");
    await button(page, "Close").click();
    await button(page, "Step one sweep").click();
    await expectReading(student, "steps", 64 * 64);
    await expectReading(student, "coverage", 0.5);
  });

  test("a class goes on after the server is killed", async ({ page, newVisitor, server, consoleErrors }) => {
    consoleErrors.allowLostServer();
    await open(page, "size=64&seed=1&speed=200");
    const student = await newVisitor();
    await open(student, await present(page));
    await button(page, "Close").click();
    await type(page, "chi", "0.15");
    await expect.poll(() => reading(page, "sweeps")).toBeGreaterThan(50);
    await slider(page, "speed").fill("0");
    await expect(slider(student, "speed")).toHaveValue("0");

    await server.stop("SIGKILL");
    await expect(page.getByText("connection to the server is lost")).toBeVisible();
    const [steps, before] = [await reading(page, "steps"), await sites(page)];
    await button(page, "Pause").click();
    await server.start();
    await expect(page.getByText("It goes on from the last picture")).toBeVisible();
    await expect(button(student, "Play")).toBeVisible();
    await expectSameLattice(student, page);

    // At a tenth of a sweep a second, hardly a move is made before the pause arrives.
    const changed = [...(await sites(page))].filter((site, i) => site !== before[i]).length;
    expect(changed).toBeLessThan(before.length / 20);
    expect(await reading(page, "steps")).toBeGreaterThanOrEqual(steps);
    await expect(field(student, "chi")).toHaveValue("0.15");
    await expect(bar(page)).toContainText("1 student is following");
  });
});

test("on loopback, Present says how to reach a class", async ({ page }) => {
  await open(page, still);
  await button(page, "Present").click();
  await expect(page.getByRole("dialog")).toContainText("nanopattern serve --classroom", {
    useInnerText: true,
  });
  await expect(page.getByRole("img", { name: "QR code" })).toBeHidden();
});
