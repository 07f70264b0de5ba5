import { formatNumber } from "../ui/numbers";
import type { Entrant, Timing } from "./types";

export const referenceColour = 5;
/** Orange for the first method and blue for the second, as in the command line's figures. */
const colours = [1, 0, 2, 3, 4];

/** Gives each method one colour at every cell side. Metropolis is not among the rows. */
export function colourOf({ key }: Entrant, rows: Entrant[]): number {
  const place = [...new Set(rows.map((row) => row.key))].indexOf(key);
  return colours[place % colours.length] ?? referenceColour;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function markExactness(badge: HTMLElement, { exact, strategy }: Entrant): HTMLElement {
  badge.hidden = strategy === "approximate"; // its name says so
  badge.className = exact ? "badge" : "badge warn";
  badge.textContent = exact ? "exact" : "approximate";
  return badge;
}

export function describeTime({ ns_per_step: time, operations_per_step: operations }: Timing): string {
  return `${formatNumber(time, 2)}\u00a0ns${operations === null ? "" : `, ${formatNumber(operations)} operations`}`;
}

export function describeRatio({ relative }: Timing): string {
  return `${formatNumber(relative, 2)}×`;
}
