import type { Page } from "@playwright/test";
import { button, downloaded, notices, open, still } from "./support/explorer";
import { expect, test } from "./support/fixtures";

async function startRecording(page: Page): Promise<void> {
  await open(page, still);
  await button(page, "Export").click();
  await button(page, "Record video").click();
  await expect(notices(page)).toContainText("Recording");
}

function secondsOf(page: Page, video: Buffer): Promise<number> {
  return page.evaluate(async (base64) => {
    const player = document.createElement("video");
    player.src = URL.createObjectURL(new Blob([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))]));
    await new Promise((resolve) => player.addEventListener("loadeddata", resolve));
    player.currentTime = 1e4;
    await new Promise((resolve) => player.addEventListener("seeked", resolve));
    return player.duration;
  }, video.toString("base64"));
}

test("a page that is too busy to paint still saves the whole length, or says so", async ({ page }) => {
  await startRecording(page);
  const stallAndStop = () =>
    button(page, "Stop and save").evaluate((stop: HTMLElement) => {
      for (const began = performance.now(); performance.now() - began < 2000; );
      stop.click();
    });
  const { bytes } = await downloaded(page, stallAndStop);
  const seconds = await secondsOf(page, bytes);
  await expect.poll(async () => seconds >= 2 || /is only/.test(await notices(page).innerText())).toBe(true);
});

test("a video that comes out short is reported with both lengths", async ({ page }) => {
  // This recorder falls behind for good after its first picture.
  await page.addInitScript(() => {
    window.MediaRecorder = class extends MediaRecorder {
      override start() {
        this.addEventListener("start", () => setTimeout(() => this.pause(), 300));
        super.start();
      }
    };
  });
  await startRecording(page);
  await page.waitForTimeout(1500);
  await downloaded(page, () => button(page, "Stop and save").click());
  await expect(notices(page)).toContainText(/The video is only [\d.]+ s long, of the [\d.]+ s recorded/);
});
