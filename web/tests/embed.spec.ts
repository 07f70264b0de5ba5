import { writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { still } from "./support/explorer";
import { expect, test } from "./support/fixtures";

test("slides that are opened from a file can hold the embed", async ({ page, server }, testInfo) => {
  const slides = testInfo.outputPath("slides.html");
  writeFileSync(slides, `<iframe src="${server.url}?embed=1&${still}" width="800" height="530"></iframe>`);
  await page.goto(pathToFileURL(slides).href);
  await expect(page.frameLocator("iframe").locator("[data-readout=steps]")).toHaveAttribute(
    "data-value",
    "0",
  );
});
