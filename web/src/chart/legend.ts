import { html, svg } from "../ui/dom";
import { linePath, markerPath, pointsOf, type Series } from "./shapes";
import type { Style } from "./styles";

function sampleOf(series: Series, style: Style): SVGElement[] {
  const marker = markerPath(["20 6"], style);
  switch (series.kind) {
    case "bars":
      return [svg("path", { class: "bars", d: "M3 1h9v10h-9z" }), marker];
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
  const width = series.kind === "bars" || series.kind === "points" ? 25 : 40;
  const sample = svg("svg", { width, height: 12, "aria-hidden": "true" }, ...sampleOf(series, style));
  return html("span", { class: `series-${style.colour}` }, sample, series.name);
}
