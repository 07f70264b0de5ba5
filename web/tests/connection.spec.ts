import type { WebSocketRoute } from "@playwright/test";
import {
  button,
  expectReading,
  field,
  notices,
  open,
  readout,
  setHidden,
  sites,
  slider,
  stepTo,
  still,
  type,
} from "./support/explorer";
import { expect, test } from "./support/fixtures";
import { SlowLink } from "./support/slow-link";

test("the same run goes on after a dropped connection and a reload", async ({ page }) => {
  let socket: WebSocketRoute | undefined;
  let losesReplies = false;
  await page.routeWebSocket(/\/ws$/, (route) => {
    [socket, losesReplies] = [route, false];
    route.connectToServer().onMessage((message) => {
      if (!(losesReplies && String(message).startsWith('{"type":"reply"'))) route.send(message);
    });
  });
  await open(page, still);
  await button(page, "Step one sweep").click();
  await expectReading(page, "steps", 64 * 64);
  const before = await sites(page);
  // The page then sends the reset again, and it must still be one step of undo.
  losesReplies = true;
  await button(page, "Reset").click();
  await expectReading(page, "steps", 0);

  await socket?.close();
  await type(page, "coverage", "0.25");
  await expectReading(page, "coverage", 0.25);
  await page.reload();
  // Only the run on the server knows what there is to undo.
  await page.getByRole("button", { name: "Undo" }).click();
  await expectReading(page, "coverage", 0.5);
  await page.getByRole("button", { name: "Undo" }).click();
  await expectReading(page, "steps", 64 * 64);
  await expect.poll(() => sites(page)).toBe(before);
});

test("a page that comes back to a new server restores the very lattice", async ({
  page,
  server,
  consoleErrors,
}) => {
  consoleErrors.allowLostServer();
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
  test.use({ serverFlags: ["--max-runs", "1"] });

  test("a hidden tab gives up its run, and gets it back", async ({ page, newVisitor }) => {
    await open(page, still);
    await button(page, "Step one sweep").click();
    await expectReading(page, "steps", 64 * 64);

    const other = await newVisitor();
    await other.goto(`./?${still}`);
    await expect(notices(other)).toContainText("--max-runs 1");
    await setHidden(page, true);
    await expectReading(other, "steps", 0);
    await other.close();

    await setHidden(page, false);
    await button(page, "Step one sweep").click();
    await expectReading(page, "steps", 2 * 64 * 64);
  });
});

test.describe("with one socket", () => {
  test.use({ serverFlags: ["--max-viewers", "1"] });

  test("a hidden tab gives up its socket, and goes on when shown", async ({ page, newVisitor }) => {
    await open(page, still);
    await stepTo(page, 1);
    await setHidden(page, true);
    const other = await newVisitor();
    await open(other, still);
    await setHidden(other, true);
    await setHidden(page, false);
    await stepTo(page, 2);
  });
});

test("a first frame that takes longer than the limits on silence arrives", async ({ page, server }) => {
  const link = await SlowLink.to(server.port);
  const seen = { sockets: 0, parts: 0, beats: 0 };
  page.on("websocket", (socket) => {
    seen.sockets++;
    socket.on("framereceived", ({ payload }) => String(payload).startsWith('{"type":"part"') && seen.parts++);
    socket.on("framesent", ({ payload }) => String(payload).includes('"beat"') && seen.beats++);
  });
  try {
    await page.clock.install();
    link.allow(8000);
    await page.goto(`${link.url}?size=1024&seed=1&paused=1`);
    await expect(field(page, "size")).toHaveValue("1024");
    // By the page's clock, the link carries 32 KB in each 8 seconds.
    for (let part = 1; part <= 4; part++) {
      await page.clock.fastForward(8000);
      link.allow(33_000);
      await expect.poll(() => Math.min(seen.parts, seen.beats)).toBeGreaterThanOrEqual(part);
    }
    await expect(readout(page, "steps")).not.toHaveAttribute("data-value");
    link.allow(Number.POSITIVE_INFINITY);
    await expectReading(page, "coverage", 0.5);
    expect(seen.sockets).toBe(1);
  } finally {
    await page.close();
    link.close();
  }
});
