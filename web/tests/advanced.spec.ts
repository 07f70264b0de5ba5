import {
  button,
  drop,
  expectReading,
  field,
  notices,
  open,
  readout,
  sites,
  slider,
  still,
  type,
} from "./support/explorer";
import { expect, test } from "./support/fixtures";

test("multilevel shows every level and how many proposals it stops", async ({ page }) => {
  await open(page, `${still}&method=multilevel`);
  await page.getByText("Advanced").click();
  await expect(field(page, "levels")).toHaveAttribute("placeholder", "auto: 8,4,2");
  await type(page, "levels", "16,8,4,2");
  await expect(slider(page, "q")).toHaveValue("16");
  const widths = () =>
    page
      .locator(".lattices canvas:visible")
      .evaluateAll((all) => all.map((one) => one.getAttribute("width")));
  await expect.poll(widths).toEqual(["64", "32", "16", "8", "4"]);

  await button(page, "Step one sweep").click();
  await expect(page.locator("[data-stops]:visible")).toHaveText(Array(5).fill(/^stops [\d.]+%$/));
  await expect(page.locator(".stages tbody th")).toHaveText(["q = 16", "q = 8", "q = 4", "q = 2", "fine"]);
  const counts = (await page.locator(".stages td").allTextContents()).map((text) =>
    Number(text.replace(/\D/g, "")),
  );
  for (let i = 2; i < counts.length; i += 2) expect(counts[i]).toBe(counts[i - 2] - counts[i - 1]);

  await field(page, "method").selectOption("two-level");
  await expect.poll(widths).toHaveLength(2);
});

test("each choice is marked exact or approximate, as the server has it", async ({ page }) => {
  await open(page, still);
  await page.getByText("Advanced").click();
  const expectMark = async (mark: string) => {
    await expect(readout(page, "exact")).toHaveText(mark);
    await expect(field(page, "method").locator(":checked")).toContainText(`(${mark})`);
  };
  await type(page, "correction-cutoff", "3");
  await expectMark("approximate");
  for (const [name, value, mark] of [
    ["strategy", "splitting", "exact"],
    ["strategy", "approximate", "approximate"],
    ["method", "mh", "exact"],
    ["method", "cgmc", "approximate"],
  ]) {
    await expect(page.getByText("reconstruction", { exact: true })).toBeHidden();
    await field(page, name).selectOption(value);
    await expectMark(mark);
  }
  await expect(page.getByText("reconstruction", { exact: true })).toBeVisible();
});

test("one dimension is a picture that scrolls with time", async ({ page }) => {
  await open(page, `${still}&dim=1`);
  await expect(page.locator("[data-lattice=fine]")).toContainText("64 sites, time runs down");
  const first = (await sites(page)).slice(-64);
  expect(first.replaceAll("0", "")).toHaveLength(32);
  await button(page, "Step one sweep").click();
  await expectReading(page, "steps", 64);
  const picture = await sites(page);
  expect(picture.slice(-64)).not.toBe(first);
  expect(picture.slice(0, -64)).toContain(first);
});

test("a potential of one's own comes from a CSV, and a bad one is explained", async ({ page }) => {
  await open(page, still);
  await field(page, "potential").selectOption("custom");
  await expect(field(page, "table")).toHaveValue(/^0:0\.9,/);
  await expect(field(page, "table")).toBeVisible();

  await page.getByText("Advanced").click();
  const chooser = page.waitForEvent("filechooser");
  await page.getByRole("button", { name: "Load a potential" }).click();
  await (await chooser).setFiles({
    name: "mine.csv",
    mimeType: "text/csv",
    buffer: Buffer.from("r,J\n1,0.5\n3,-0.1\n"),
  });
  await expect(page).toHaveURL(/table=1:0\.5,3:-0\.1/);

  await drop(page, "bad.csv", Buffer.from("r,J\n1,0.5\n2,oops\n"));
  await expect(notices(page)).toContainText("oops");
  await drop(page, "other.csv", Buffer.from("1;0,25\r\n2;0,5\r\n"));
  await expect(field(page, "table")).toHaveValue("1:0.25,2:0.5");

  // The contents tell what a file is, and a guess is told of.
  await drop(page, "energy.dat", Buffer.from(",r,V\n0,1.0,-0.8\n1,4.0,0.1\n"));
  await expect(field(page, "table")).toHaveValue("1:0.8,4:-0.1");
  await expect(notices(page)).toContainText('Note: energy.dat: "V" is read as an energy');
  await drop(page, "ring.csv", Buffer.from(",0\n0,1\n1,0\n2,0\n3,0\n"));
  await expect(notices(page)).toHaveText("Loaded ring.csv.");
  await expect(page).toHaveURL(/size=4\b/);
});
