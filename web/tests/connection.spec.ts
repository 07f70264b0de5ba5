import type { WebSocketRoute } from "@playwright/test";
import { button, expectReading, notices, open, sites, slider, still, type } from "./support/explorer";
import { expect, test } from "./support/fixtures";

test("the same run goes on after a dropped connection and a reload", async ({ page }) => {
  let socket: WebSocketRoute | undefined;
  await page.routeWebSocket(/\/ws$/, (route) => {
    socket = route;
    route.connectToServer();
  });
  await open(page, still);
  await button(page, "Step one sweep").click();
  await expectReading(page, "steps", 64 * 64);
  const before = await sites(page);
  await button(page, "Reset").click();
  await expectReading(page, "steps", 0);

  await socket?.close();
  await type(page, "coverage", "0.25");
  await expectReading(page, "coverage", 0.25);
  await page.reload();
  // Only the run on the server knows what there is to undo.
  await page.getByRole("button", { name: "Undo" }).click();
  await expectReading(page, "steps", 64 * 64);
  await expect.poll(() => sites(page)).toBe(before);
});

test("a page that comes back to a new server restores the very lattice", async ({
  page,
  server,
  consoleErrors,
}) => {
  consoleErrors.allow(/WebSocket/);
  await open(page, still);
  await button(page, "Step one sweep").click();
  await expectReading(page, "steps", 64 * 64);
  const before = await sites(page);
  await server.stop("SIGTERM");
  await expect(notices(page)).toContainText("connection to the server is lost");
  await page.goto("about:blank");
  await server.start();
  await page.goBack();
  await expectReading(page, "steps", 64 * 64);
  await expect.poll(() => sites(page)).toBe(before);
});

test("what a tab stored in version 1 is still read", async ({ page }) => {
  const held = { values: { size: "4", beta: "0.7" }, steps: 48, playing: false, speed: 2, bits: "DwE=" };
  await page.addInitScript((held) => {
    sessionStorage.setItem(
      "explore",
      JSON.stringify({ version: 1, search: location.search, key: "gone", held }),
    );
  }, held);
  await open(page, still);
  await page.reload();
  await expectReading(page, "steps", 48);
  await expect(slider(page, "beta")).toHaveValue("0.7");
  await expect.poll(() => sites(page)).toBe("1111000010000000");
});

test("a burst of slider moves is sent as its first and its last", async ({ page }) => {
  const sent: string[] = [];
  page.on("websocket", (socket) => socket.on("framesent", ({ payload }) => sent.push(String(payload))));
  await open(page, still);
  await slider(page, "coverage").evaluate((input: HTMLInputElement) => {
    for (let percent = 1; percent <= 75; percent++) {
      input.value = String(percent / 100);
      input.dispatchEvent(new Event("input", { bubbles: true }));
    }
  });
  await expectReading(page, "coverage", 0.75);
  expect(sent.filter((text) => text.includes('"set"')).length).toBeLessThanOrEqual(2);
});

test.describe("on a small server", () => {
  test.use({ serverFlags: ["--max-runs", "1", "--idle", "100ms"] });

  test("a hidden tab gives up its run, and gets it back", async ({ page, newVisitor }) => {
    const setHidden = (value: boolean) =>
      page.evaluate((value) => {
        Object.defineProperty(document, "hidden", { value, configurable: true });
        document.dispatchEvent(new Event("visibilitychange"));
      }, value);
    await open(page, still);
    await button(page, "Step one sweep").click();
    await expectReading(page, "steps", 64 * 64);

    const other = await newVisitor();
    await other.goto(`./?${still}`);
    await expect(notices(other)).toContainText("--max-runs 1");
    await setHidden(true);
    await expectReading(other, "steps", 0);
    await other.close();

    await setHidden(false);
    await button(page, "Step one sweep").click();
    await expectReading(page, "steps", 2 * 64 * 64);
  });
});
