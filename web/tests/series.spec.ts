import { expect, test } from "@playwright/test";
import type { Series } from "../src/chart/shapes";
import { withStyles } from "../src/chart/styles";

const line = (colour: number, kind?: Series["kind"]): Series => ({ name: "", x: [], y: [], colour, kind });
const stylesOf = (series: Series[]) => withStyles(series).map(({ style }) => style);
const colours = [0, 1, 2, 3, 4, 5];

test("no two colours share dashes, a marker or its places", () => {
  const styles = stylesOf(colours.map((colour) => line(colour)));
  for (const key of ["dashes", "marker", "phase"] as const) {
    expect(new Set(styles.map((style) => style[key])).size, key).toBe(colours.length);
  }
});

test("where dashes show a direction, markers tell colours apart", () => {
  const styles = stylesOf(colours.flatMap((colour) => [line(colour), line(colour, "dashed")]));
  expect(styles.map(({ dashes }) => dashes !== "")).toEqual(colours.flatMap(() => [false, true]));
  expect(new Set(styles.map(({ marker }) => marker)).size).toBe(colours.length);
});

test("a line on its own is plain", () => {
  expect(stylesOf([line(0), line(1, "area")])[0]).toMatchObject({ dashes: "", marker: undefined });
});
