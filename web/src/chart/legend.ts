import { html, svg } from "../ui/dom";
import { linePath, markerPath, pointsOf, type Series } from "./shapes";
import { type Style, withStyles } from "./styles";

/** The series that a legend lists. Those that share a name, such as the stretches of a broken line, share an entry. */
export function legendOf(series: Series[]): (Series & { style: Style })[] {
  const named = withStyles(series).filter(
    ({ name }, i) => name && series.findIndex((one) => one.name === name) === i,
  );
  return named.length > 1 ? named : [];
}

export const sampleWidth = ({ kind = "line" }: Series) =>
  ["bars", "points", "area"].includes(kind) ? 25 : 40;

export function sampleOf(series: Series, style: Style): SVGElement[] {
  const marker = markerPath(["20 6"], style);
  switch (series.kind) {
    case "bars":
      return [svg("path", { class: "bars", d: "M3 1h9v10h-9z" }), marker];
    case "area":
      return [svg("path", { class: "area", d: "M7 1h18v10h-18z" })];
    case "points":
      return [marker];
    default:
      return [linePath("line", "M0 6H40", style), marker];
  }
}

/** A series' entry in a legend: a sample of how it is drawn, and its name. */
export function legendEntry({ style, ...series }: Series & { style: Style }): HTMLElement {
  if (series.kind === "area") {
    const side = pointsOf(series).some(({ y }) => y < 0) ? "below" : "above";
    return html("span", { class: `series-${style.colour} key-area ${side}` }, series.name);
  }
  const width = sampleWidth(series);
  const sample = svg("svg", { width, height: 12, "aria-hidden": "true" }, ...sampleOf(series, style));
  return html("span", { class: `series-${style.colour}` }, sample, series.name);
}
