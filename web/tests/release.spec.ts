import { readFileSync } from "node:fs";
import { expectReading, open, sites } from "./support/explorer";
import { expect, test } from "./support/fixtures";

// What the release's page stored while it presented a run, and the lattice and room that it showed.
const { stored, shown } = JSON.parse(readFileSync(new URL("release/tab.json", import.meta.url), "utf8"));

test("the run that the release's page stored in a tab opens whole", async ({ page }) => {
  await open(page, stored.search.slice(1));
  await page.addInitScript((text) => sessionStorage.setItem("explore", text), JSON.stringify(stored));
  const latest: Record<string, unknown> = {};
  page.on("websocket", (socket) =>
    socket.on("framereceived", ({ payload }) => {
      if (typeof payload !== "string") return;
      const message = JSON.parse(payload);
      latest[message.type] = message;
    }),
  );
  // A stored run is used only on a reload of the address that it was stored at.
  await page.evaluate((search) => {
    history.replaceState(null, "", search);
    location.reload();
  }, stored.search);

  const { values, steps, playing, speed } = stored.held;
  await expectReading(page, "steps", steps);
  await expect.poll(() => sites(page)).toBe(shown.sites);
  await expect
    .poll(() => latest)
    .toMatchObject({
      welcome: { restored: true, refusals: [] },
      state: { values, playing, speed },
      classroom: { room: shown.room, open: true },
    });
});
