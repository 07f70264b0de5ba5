// What tells series apart besides hue: each of the six colours has a dash pattern and a marker.

import type { Series } from "./shapes";

/** Dashes are in line widths. Markers are outlines round the pen, and match `.swatch` in figures.css. */
const styles = [
  { dashes: [1.2, 2], marker: "m0-4.2 4 7h-8z" },
  { dashes: [5, 3], marker: "m-3-3h6v6h-6z" },
  { dashes: [6, 2, 1.2, 2], marker: "m0-4.2 4.2 4.2-4.2 4.2-4.2-4.2z" },
  { dashes: [2.5, 4], marker: "m0 4.2 4-7h-8z" },
  { dashes: [10, 2.5], marker: "m-3.3-3.3 6.6 6.6m0-6.6-6.6 6.6" },
  { dashes: [], marker: "m-3.4 0a3.4 3.4 0 1 0 6.8 0a3.4 3.4 0 1 0-6.8 0" },
];
const plainDashes = [2.5, 2];

export interface Style {
  colour: number;
  /** A value of `stroke-dasharray`, or "" for a solid line. */
  dashes: string;
  /** Absent where a plot has one colour, and so nothing to tell apart. */
  marker?: string;
  /** From 0 to 1, and different for each colour. It shifts a line's markers clear of the others'. */
  phase: number;
}

/**
 * Gives each series of a plot its style. Where any is of the kind "dashed", dashes have a meaning of
 * their own, such as a direction, and only the markers differ by colour.
 */
export function withStyles(all: Series[]): (Series & { style: Style })[] {
  const series = all.map((one, i) => ({ ...one, colour: (one.colour ?? i) % styles.length }));
  const colours = [...new Set(series.filter(({ kind }) => kind !== "area").map(({ colour }) => colour))];
  const dashesTaken = series.some(({ kind }) => kind === "dashed");
  return series.map((one) => {
    const own = colours.length > 1 ? styles[one.colour] : undefined;
    const dashes = one.kind === "dashed" ? plainDashes : dashesTaken ? [] : (own?.dashes ?? []);
    const style = {
      colour: one.colour,
      dashes: dashes.map((length) => `calc(${length} * var(--stroke))`).join(),
      marker: own?.marker,
      phase: (colours.indexOf(one.colour) + 0.5) / colours.length,
    };
    return { ...one, style };
  });
}
