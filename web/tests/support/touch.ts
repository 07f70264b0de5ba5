import type { Page } from "@playwright/test";

/** A finger that has been still for this many milliseconds has no speed left. */
const rest = 150;

/**
 * Drags a finger through these points of the screen, and lifts it at rest. Lifted in motion, it would start a fling
 * even where nothing scrolls, and Chromium would use the next tap to stop the fling, without a click.
 */
export async function dragFinger(page: Page, points: [number, number][]): Promise<void> {
  const input = await page.context().newCDPSession(page);
  for (const [i, [x, y]] of points.entries()) {
    await input.send("Input.dispatchTouchEvent", {
      type: i ? "touchMove" : "touchStart",
      touchPoints: [{ x, y }],
    });
  }
  await page.waitForTimeout(rest);
  await input.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
}
