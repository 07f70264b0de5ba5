import AxeBuilder from "@axe-core/playwright";
import { expect, type Page } from "@playwright/test";
import { setTheme } from "./explorer";

/** Checks every rule once, and then in the other themes the rules that colour can break. */
export async function expectAccessible(page: Page, within?: string): Promise<void> {
  for (const theme of ["light", "dark", "projector"]) {
    await setTheme(page, theme);
    // The page keeps axe from the first pass. Sending it again takes longer than the check.
    const axeSource = theme === "light" ? undefined : ";";
    const axe = new AxeBuilder({ page, axeSource }).setLegacyMode().options({ resultTypes: ["violations"] });
    if (within) axe.include(within);
    if (theme !== "light") axe.withRules(["color-contrast", "link-in-text-block"]);
    const { violations } = await axe.analyze();
    const faults = violations.flatMap(({ id, nodes }) =>
      nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`),
    );
    expect(faults, `in the ${theme} theme`).toEqual([]);
  }
}
