import { expect, type Page } from "@playwright/test";
import { button, sites } from "./explorer";

export const bar = (page: Page) => page.getByRole("region", { name: "Classroom" });

/** Presses Present, and returns the room's part of the link. */
export async function present(teacher: Page): Promise<string> {
  await button(teacher, "Present").click();
  const link = teacher.locator(".classroom-link");
  await expect(link).toHaveText(/^https:\/\/school\.example\/nano\/\?room=\w{10}$/);
  return new URL(await link.innerText()).search.slice(1);
}

export async function expectSameLattice(page: Page, other: Page): Promise<void> {
  await expect.poll(async () => (await sites(page)) === (await sites(other))).toBe(true);
}
