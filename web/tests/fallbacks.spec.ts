// What the page does where a browser lacks something. Each test takes that thing away from Chromium.

import { constants, deflateSync } from "node:zlib";
import type { Page } from "@playwright/test";
import { inflate } from "../src/net/inflate";
import { button, downloaded, expectReading, notices, open, sites, still } from "./support/explorer";
import { expect, test } from "./support/fixtures";

/** Makes the style sheets name something that Chromium does not know, in place of `feature`. */
async function hideFromCSS(page: Page, feature: string): Promise<void> {
  await page.route("**/*.css", async (route) => {
    const response = await route.fetch();
    await route.fulfill({
      response,
      body: (await response.text()).replaceAll(feature, `${feature}-unknown`),
    });
  });
}

test("menus work without popovers", async ({ page }) => {
  await hideFromCSS(page, ":popover-open");
  await page.addInitScript(() => {
    for (const name of ["popover", "showPopover", "hidePopover", "togglePopover"]) {
      Reflect.deleteProperty(HTMLElement.prototype, name);
    }
    new MutationObserver(() => {
      for (const menu of document.querySelectorAll("[popover]")) menu.removeAttribute("popover");
    }).observe(document, { childList: true, subtree: true });
  });
  await open(page, still);
  const shown = page.locator(".menu:visible");
  await expect(shown).toHaveCount(0);
  await button(page, "Share").click();
  await expect(button(page, "Share")).toHaveAttribute("aria-expanded", "true");
  await expect(page.locator("#share-link")).toHaveValue(/seed=1/);
  await button(page, "Export").click();
  await expect(shown).toHaveId("export");
  await expect(shown).toBeInViewport({ ratio: 1 });
  await downloaded(page, () => button(page, "Save PNG").click());
  await page.keyboard.press("Escape");
  await expect(shown).toHaveCount(0);
  await expect(button(page, "Export")).toBeFocused();
  for (const closer of [button(page, "Appearance"), page.locator("[data-readout=pattern]")]) {
    await button(page, "Appearance").click();
    await expect(shown).toHaveId("appearance");
    await closer.click();
    await expect(shown).toHaveCount(0);
  }
});

test("the same lattice arrives without DecompressionStream", async ({ page, newVisitor }) => {
  const old = await newVisitor();
  await old.addInitScript(() => Reflect.deleteProperty(window, "DecompressionStream"));
  const loadedInflater = [];
  for (const one of [page, old]) {
    await open(one, still);
    await button(one, "Step one sweep").click();
    await expectReading(one, "steps", 64 * 64);
    await expect(one.locator("[data-readout=pattern]")).toHaveAttribute("data-value", /\w/);
    loadedInflater.push(
      await one.evaluate(() =>
        performance.getEntriesByType("resource").some(({ name }) => /inflate/.test(name)),
      ),
    );
  }
  expect(await sites(old)).toBe(await sites(page));
  expect(loadedInflater).toEqual([false, true]);
});

test("the inflater undoes every kind of block, and refuses what is cut short", () => {
  let seed = 1;
  const random = (below: number) => {
    seed = (seed * 48271) % 2147483647;
    return seed % below;
  };
  const { Z_DEFAULT_STRATEGY, Z_FIXED, Z_HUFFMAN_ONLY, Z_RLE } = constants;
  for (const length of [0, 1, 300, 70_000]) {
    for (const alphabet of [1, 3, 256]) {
      const bytes = Buffer.from(Array.from({ length }, () => random(1 + random(alphabet))));
      // A long match, far back.
      bytes.copy(bytes, Math.floor(0.45 * length), 0, length >> 3);
      const strategies = [Z_DEFAULT_STRATEGY, Z_FIXED, Z_HUFFMAN_ONLY, Z_RLE];
      for (const options of [{ level: 0 }, ...strategies.map((strategy) => ({ strategy }))]) {
        const packed = new Uint8Array(deflateSync(bytes, options));
        expect(bytes.equals(inflate(packed)), JSON.stringify({ length, alphabet, options })).toBe(true);
        expect(() => inflate(packed.subarray(0, random(packed.length - 4)))).toThrow("damaged");
      }
    }
  }
});

test("a notice shows only where the page cannot run", async ({ page, consoleErrors }) => {
  consoleErrors.allow(/ERR_FAILED|ResizeObserver is not defined/);
  const notice = page.getByText("This page cannot run properly here");
  await open(page, still);
  await expect(notice).toBeHidden();

  await hideFromCSS(page, ":has");
  await page.reload();
  await expect(notice).toBeInViewport();
  await page.unrouteAll({ behavior: "wait" });

  await page.route("**/chunk-*.js", (route) => route.abort());
  await page.reload();
  await expect(notice).toBeInViewport();
  await page.unrouteAll({ behavior: "wait" });

  await page.addInitScript(() => Reflect.deleteProperty(window, "ResizeObserver"));
  await page.reload();
  await expect(notice).toBeInViewport();
});

test("a picture too large for the browser is saved smaller, or the page says why not", async ({ page }) => {
  const limitCanvases = (pixels: number) =>
    page.evaluate((limit) => {
      const { getContext, toBlob } = HTMLCanvasElement.prototype;
      HTMLCanvasElement.prototype.toBlob = function (done, ...rest) {
        return this.width * this.height > limit ? done(null) : toBlob.call(this, done, ...rest);
      };
      HTMLCanvasElement.prototype.getContext = function (...args) {
        return this.width * this.height > limit ? null : getContext.apply(this, args);
      };
    }, pixels);
  await open(page, "size=512&seed=1&paused=1");
  await button(page, "Export").click();
  await page.locator("[name=export-scale]").selectOption("16");
  await page.locator("[name=export-levels]").selectOption("fine coarse");
  await limitCanvases(4096 * 4096);
  const { bytes } = await downloaded(page, () => button(page, "Save PNG").click());
  expect(bytes.readUInt32BE(20)).toBe(2048);
  await expect(notices(page)).toContainText("Saved at 4 pixels a site");
  const labelled = await downloaded(page, () => page.locator("[data-export=labelled]").click());
  expect(labelled.bytes.readUInt32BE(16)).toBeGreaterThan(2 * 2048);
  await expect(notices(page)).toContainText("Saved smaller");

  await limitCanvases(512 * 512);
  await button(page, "Save PNG").click();
  await expect(notices(page)).toContainText("could not make the picture");
});

test("no file chooser filters by type, since iOS would grey out states", async ({ page }) => {
  await open(page, still);
  await expect(page.locator("[type=file]")).not.toHaveCount(0);
  await expect(page.locator("[type=file][accept]")).toHaveCount(0);
});
