import { svg } from "../ui/dom";
import type { Scale } from "./scale";

type Values = ArrayLike<number | null>;

export interface Series {
  name: string;
  x: Values;
  /** Null or NaN leaves a gap. */
  y: Values;
  /** Half-widths: a band round a line, whiskers on points and bars. */
  error?: Values;
  /** The default is a line. "dotted-line" is a line with its points marked. An "area" shades down to
   * zero, as decoration: it has no values to read or export. */
  kind?: "line" | "dashed" | "points" | "dotted-line" | "bars" | "area";
  /** Which of the theme's six series colours. The default is the series' position. */
  colour?: number;
}

export interface Point {
  x: number;
  y: number;
  error: number;
}

export function pointsOf({ x, y, error }: Series): Point[] {
  return Array.from(x, (value, i) => ({
    x: value ?? Number.NaN,
    y: y[i] ?? Number.NaN,
    error: error?.[i] ?? 0,
  }));
}

/** The distance between bars: that of the closest two. */
export function barPitch(points: Point[]): number {
  const gaps = points.slice(1).map((point, i) => Math.abs(point.x - (points[i]?.x ?? 0)));
  return gaps.length > 0 ? Math.min(...gaps) : 1;
}

/** The SVG paths of one series. */
export function shapesOf(series: Series, xScale: Scale, yScale: Scale): SVGElement[] {
  const points = pointsOf(series);
  const drawable = (point?: Point) => point && !Number.isNaN(xScale.place(point.x) + yScale.place(point.y));
  const shown = points.filter(drawable);
  // What falls off the bottom of a log axis, such as the foot of a bar, rests on the axis.
  const at = (x: number, y: number) =>
    `${xScale.place(x).toFixed(1)} ${(yScale.place(y) || yScale.from).toFixed(1)}`;
  const path = (name: string, parts: string[]) => svg("path", { class: name, d: parts.join("") });

  const line = (name: string) =>
    path(
      name,
      points.map((p, i) => (drawable(p) ? (drawable(points[i - 1]) ? "L" : "M") + at(p.x, p.y) : "")),
    );
  const dots = () =>
    path(
      "points",
      shown.map((p) => `M${at(p.x, p.y)}m-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0`),
    );
  const whiskers = () =>
    path(
      "whiskers",
      shown.map((p) => (p.error ? `M${at(p.x, p.y - p.error)}L${at(p.x, p.y + p.error)}` : "")),
    );
  const band = () => {
    const upper = shown.map((p) => at(p.x, p.y + p.error));
    const lower = shown.map((p) => at(p.x, p.y - p.error)).reverse();
    return path("band", series.error && shown.length > 0 ? ["M", [...upper, ...lower].join("L")] : []);
  };
  const area = () => {
    const corners = [shown.at(-1), shown[0]].map((p) => p && at(p.x, 0));
    return path(
      "area",
      shown.length > 0 ? ["M", [...shown.map((p) => at(p.x, p.y)), ...corners].join("L")] : [],
    );
  };
  const bars = () => {
    const half = 0.42 * barPitch(points);
    const bar = ({ x, y }: Point) =>
      `M${at(x - half, 0)}L${at(x - half, y)}L${at(x + half, y)}L${at(x + half, 0)}z`;
    return path("bars", shown.map(bar));
  };

  switch (series.kind) {
    case "bars":
      return [bars(), whiskers()];
    case "area":
      return [area()];
    case "points":
      return [whiskers(), dots()];
    case "dotted-line":
      return [line("line"), whiskers(), dots()];
    default:
      // A line through one point would show nothing.
      return [band(), line(series.kind ?? "line"), ...(shown.length === 1 ? [dots()] : [])];
  }
}
