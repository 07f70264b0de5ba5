// The main journeys, for the browsers that the other tests do not run in.

import { still } from "../tests/support/explorer";
import { expect, test } from "./fixtures";

const slider = (name: string) => `input[type=range][name=${name}]`;
const action = (name: string) => `[data-action=${name}]`;

test("sliders stop at their steps, by click and by drag", async ({ tab }) => {
  await tab.explore("seed=1&paused=1");
  await tab.click(slider("q"), 0.27);
  await tab.click(slider("beta"), 0.6);
  await tab.drag(slider("coverage"), [0.5, 0.5], [0.4, 0.5], [0.3, 0.5]);
  await expect.poll(() => tab.reading("coverage")).toBeLessThan(0.3);
  await expect.poll(() => tab.inLink("coverage")).toMatch(/^0\.2\d?$/);
  expect(await tab.inLink("q")).toBe("4");
  expect(await tab.inLink("beta")).toMatch(/^0\.9\d?$/);
  for (const name of ["q", "beta", "coverage"]) {
    expect(await tab.value(slider(name))).toBe(await tab.inLink(name));
    expect(await tab.value(`[data-param=${name}]`)).toBe(await tab.inLink(name));
  }
  await tab.expectShown("[data-lattice=fine] .scale-bar");
  await tab.expectShown("[data-lattice=coarse] .legend");
  expect(await tab.text("[data-lattice=coarse] .legend-high")).toBe("16 per cell");

  // The whole drag is one step.
  await tab.click(`${action("undo")}:enabled`);
  await expect.poll(() => tab.reading("coverage")).toBe(0.5);
});

test("the brush paints a stroke, and Undo takes it back", async ({ tab }) => {
  await tab.explore(still);
  const before = await tab.sites();
  await tab.click(action("brush"));
  await tab.drag("[data-lattice=fine] .lattice-window", [0.2, 0.5], [0.5, 0.5], [0.8, 0.5]);
  const middleOfMiddleRow = async () => (await tab.sites()).slice(32 * 64 + 12, 32 * 64 + 52);
  await expect.poll(middleOfMiddleRow).toBe("1".repeat(40));
  await tab.click(`${action("undo")}:enabled`);
  await expect.poll(() => tab.sites()).toBe(before);
});

test("a picture, the plots' data and the state are exported", async ({ tab }) => {
  await tab.explore(still);
  await tab.click("[popovertarget=export]");
  const picture = await tab.download("[data-export=png]");
  expect(picture.name).toBe("nanopattern-1-0.png");
  expect([picture.bytes.readUInt32BE(16), picture.bytes.readUInt32BE(20)]).toEqual([256, 256]);
  expect((await tab.download("[data-export=labelled]")).bytes.readUInt32BE(16)).toBeGreaterThan(768);
  expect((await tab.download("[data-export=csv]")).bytes.toString()).toContain("\nPotential,");
  expect((await tab.download("[data-export=state]")).bytes.toString()).toMatch(/^PK.*sigma\.npy/s);
});

test("a student follows a room", async ({ tab: teacher, newTab }) => {
  await teacher.explore(still);
  await teacher.click("[data-classroom=present]");
  await expect.poll(() => teacher.text(".classroom-link")).toContain("?room=");
  const room = new URL(await teacher.text(".classroom-link")).search.slice(1);
  await teacher.click(".classroom-dialog header button");
  await teacher.click(action("step"));
  await expect.poll(() => teacher.reading("steps")).toBe(64 * 64);
  const stepped = await teacher.sites();

  const student = await newTab();
  await student.explore(room);
  await expect.poll(() => student.sites()).toBe(stepped);
  await expect.poll(() => teacher.reading("followers")).toBe(1);
  await teacher.run((selector) => document.querySelector<HTMLElement>(selector)?.click(), action("step"));
  await expect.poll(() => student.reading("steps")).toBe(2 * 64 * 64);
  expect(await student.sites()).not.toBe(stepped);
});

test("the plots are drawn", async ({ tab }) => {
  await tab.explore("size=64&seed=1&speed=200");
  await expect.poll(() => tab.reading("sweeps")).toBeGreaterThan(100);
  await tab.click(action("play"));
  await tab.click("[data-plot=acceptance] > svg");
  await expect.poll(() => tab.text("[data-plot=acceptance] .chart-tip")).toContain("passed");
  await tab.expectShown("[data-plot=spectrum] .heatmap");
});

test("a comparison runs, and tells its series apart", async ({ tab }) => {
  await tab.open("compare?size=32&seed=1&steps=20000&replicas=2");
  await expect.poll(() => tab.text("[data-readout=status]")).toContain("Done");
  await tab.run(() => {
    const plot = document.querySelector("[data-plot=histogram]");
    plot?.closest("details")?.setAttribute("open", "");
    plot?.scrollIntoView({ block: "end" });
  });
  const dashes = () =>
    [...document.querySelectorAll("[data-plot=histogram] > svg .line")].map(
      (line) => getComputedStyle(line).strokeDasharray,
    );
  await expect.poll(async () => new Set(await tab.run(dashes)).size).toBe(3);
});
