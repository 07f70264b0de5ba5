import { readFileSync } from "node:fs";
import { expect, type Locator, type Page } from "@playwright/test";

/** A small lattice at rest, which is all that most tests need. */
export const still = "size=64&seed=1&paused=1";

export async function open(page: Page, query: string): Promise<void> {
  await page.goto(`./?${query}`);
  await expectRun(page);
}

/** Waits for a picture. Until then a classroom's bar may yet appear, and move a button from under a click. */
async function expectRun(page: Page): Promise<void> {
  await expect(readout(page, "steps")).toHaveAttribute("data-value", /\d/);
  await expect(canvas(page, "fine")).toHaveAttribute("width", /\d/);
}

export const readout = (page: Page, name: string) => page.locator(`[data-readout=${name}]`);
export const slider = (page: Page, name: string) => page.locator(`input[type=range][name=${name}]`);
export const field = (page: Page, name: string) => page.locator(`[data-param=${name}]`);
export const canvas = (page: Page, level: string) => page.locator(`canvas[data-level=${level}]`);
export const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });
export const notices = (page: Page) => page.locator(".notices");

/** A tool's button, even while its menu is closed. */
export const tool = (page: Page, name: string) =>
  page.getByRole("button", { name, exact: true, includeHidden: true });

/** Presses a tool in the toolbar's menu, and closes the menu. */
export async function useTool(page: Page, name: string): Promise<void> {
  await button(page, "More").click();
  await button(page, name).click();
  if (await button(page, name).isVisible()) await button(page, "More").click();
}

export async function reading(page: Page, name: string): Promise<number> {
  return Number(await readout(page, name).getAttribute("data-value"));
}

export async function expectReading(page: Page, name: string, value: string | number): Promise<void> {
  await expect(readout(page, name)).toHaveAttribute("data-value", String(value));
}

export async function type(page: Page, name: string, text: string): Promise<void> {
  await field(page, name).fill(text);
  await field(page, name).press("Enter");
}

/** Waits until the address bar, which follows the server's state, holds this value. */
export async function expectInLink(page: Page, name: string, value: string | null): Promise<void> {
  await expect.poll(() => new URL(page.url()).searchParams.get(name), { intervals: [25] }).toBe(value);
}

export async function pause(page: Page): Promise<void> {
  await button(page, "Pause").click();
  await settle(page);
}

/** Waits for all that was asked so far, by a change that leaves the lattice alone and must come after it. */
export async function settle(page: Page): Promise<void> {
  const before = page.url();
  const energy = before.includes("energy=direct") ? "cached" : "direct";
  await field(page, "energy").selectOption(energy, { force: true });
  await expect(page).not.toHaveURL(before);
}

/** The red of each of a canvas's pixels, once it is drawn. In the light theme, dark means filled. */
export function shades(target: Locator): Promise<number[]> {
  return target.evaluate(async (element: HTMLCanvasElement) => {
    await new Promise(requestAnimationFrame);
    const { data } = element.getContext("2d")?.getImageData(0, 0, element.width, element.height) ?? {
      data: [],
    };
    return [...data].filter((_, i) => i % 4 === 0);
  });
}

/** A canvas's lattice as a string of 0 and 1. */
export async function sitesOn(target: Locator): Promise<string> {
  return (await shades(target)).map((red) => (red < 128 ? 1 : 0)).join("");
}

export const sites = (page: Page) => sitesOn(canvas(page, "fine"));

/** The point on the screen at these shares of an element's width and height. */
export async function pointOn(target: Locator, x: number, y: number): Promise<[number, number]> {
  const box = await target.boundingBox();
  if (!box) throw new Error("the element is not shown");
  return [box.x + x * box.width, box.y + y * box.height];
}

export async function downloaded(page: Page, action: () => Promise<unknown>) {
  const [download] = await Promise.all([page.waitForEvent("download"), action()]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}

export async function drop(page: Page, name: string, bytes: Uint8Array, mime = ""): Promise<void> {
  const dataTransfer = await page.evaluateHandle(
    ([name, numbers, type]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(numbers)], name, { type }));
      return transfer;
    },
    [name, [...bytes], mime] as const,
  );
  await page.dispatchEvent("body", "drop", { dataTransfer });
}

/** Makes the page take itself for a hidden tab, or a shown one. */
export function setHidden(page: Page, hidden: boolean): Promise<void> {
  return page.evaluate((value) => {
    Object.defineProperty(document, "hidden", { value, configurable: true });
    document.dispatchEvent(new Event("visibilitychange"));
  }, hidden);
}

export function setTheme(page: Page, theme: string): Promise<void> {
  return page.locator("html").evaluate((root, name) => root.setAttribute("data-theme", name), theme);
}

export const goTo = (page: Page, name: string) => page.getByRole("link", { name, exact: true }).click();

/** Steps a paused run of 64 by 64 sites, and waits for it to show this sweep. */
export async function stepTo(page: Page, sweep: number): Promise<void> {
  await expectRun(page);
  await button(page, "Step one sweep").click();
  await expectReading(page, "steps", sweep * 64 * 64);
}
