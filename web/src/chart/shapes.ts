import { svg } from "../ui/dom";
import type { Scale } from "./scale";
import type { Style } from "./styles";

type Values = ArrayLike<number | null>;

export interface Series {
  name: string;
  x: Values;
  /** Null or NaN leaves a gap. */
  y: Values;
  /** What y is, where that is not the axis's label. */
  yLabel?: string;
  /** Half-widths: a band round a line, whiskers on points and bars. */
  error?: Values;
  /** The default is a line. "dotted-line" is a line with its points marked. An "area" shades down to
   * zero, as decoration: it has no values to read or export. "dashed" is for the second branch of a
   * line, such as the way down: series of different colours get different dashes without it. */
  kind?: "line" | "dashed" | "points" | "dotted-line" | "bars" | "area";
  /** Which of the theme's six series colours, each with its own dashes and marker. The default is the series' position. */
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

/** The distance in pixels between the markers along a line. */
const markerPitch = 72;

export function linePath(name: string, d: string, { dashes }: Style): SVGElement {
  const path = svg("path", { class: name, d });
  path.style.strokeDasharray = dashes;
  return path;
}

/** Markers at places written "x y". They are hollow, so that one shows through another. */
export function markerPath(places: string[], { marker }: Style): SVGElement {
  const shape = marker ?? "m-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0";
  const d = places.map((place) => `M${place}${shape}`).join("");
  return svg("path", { class: marker ? "markers" : "points", d });
}

type Pixel = [number, number];

/** Where a line crosses the columns of a grid, or where it is steep, the rows. The grid shifts with `phase`. */
function crossings(points: Point[], xScale: Scale, yScale: Scale, phase: number): string[] {
  const pixels = points.map(({ x, y }): Pixel => [xScale.place(x), yScale.place(y)]);
  const places: Pixel[] = [];
  for (const [i, [x1, y1]] of pixels.entries()) {
    const [x0, y0] = pixels[i - 1] ?? [x1, y1];
    if (Number.isNaN(x0 + y0 + x1 + y1)) continue;
    const [from, to, scale] = Math.abs(y1 - y0) > Math.abs(x1 - x0) ? [y0, y1, yScale] : [x0, x1, xScale];
    const end = Math.max(scale.from, scale.to);
    for (let at = Math.min(scale.from, scale.to) + phase * markerPitch; at < end; at += markerPitch) {
      const share = (at - from) / (to - from);
      if (!(share >= 0 && share < 1)) continue;
      const [x, y] = [x0 + share * (x1 - x0), y0 + share * (y1 - y0)];
      if (places.every((other) => Math.hypot(other[0] - x, other[1] - y) > markerPitch / 2))
        places.push([x, y]);
    }
  }
  return places.map(([x, y]) => `${x.toFixed(1)} ${y.toFixed(1)}`);
}

/** The SVG paths of one series. */
export function shapesOf(
  { style, ...series }: Series & { style: Style },
  xScale: Scale,
  yScale: Scale,
): SVGElement[] {
  const points = pointsOf(series);
  const drawable = (point?: Point) => point && !Number.isNaN(xScale.place(point.x) + yScale.place(point.y));
  const shown = points.filter(drawable);
  // What falls off the bottom of a log axis, such as the foot of a bar, rests on the axis.
  const at = (x: number, y: number) =>
    `${xScale.place(x).toFixed(1)} ${(yScale.place(y) || yScale.from).toFixed(1)}`;
  const path = (name: string, parts: string[]) => svg("path", { class: name, d: parts.join("") });

  const line = (name: string) => {
    const steps = points.map((p, i) =>
      drawable(p) ? (drawable(points[i - 1]) ? "L" : "M") + at(p.x, p.y) : "",
    );
    return linePath(name, steps.join(""), style);
  };
  const dots = () =>
    markerPath(
      shown.map((p) => at(p.x, p.y)),
      style,
    );
  const lineMarkers = () => markerPath(crossings(points, xScale, yScale, style.phase), style);
  // Above its bar, or just inside one that reaches the top.
  const barMarkers = () =>
    markerPath(
      shown.map((p) => `${xScale.place(p.x)} ${Math.max(yScale.to + 2, yScale.place(p.y) - 8)}`),
      style,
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
      return [bars(), whiskers(), ...(style.marker ? [barMarkers()] : [])];
    case "area":
      return [area()];
    case "points":
      return [whiskers(), dots()];
    case "dotted-line":
      return [line("line"), whiskers(), dots()];
    default:
      // A line through one point would show nothing.
      if (shown.length === 1) return [band(), dots()];
      return [band(), line(series.kind ?? "line"), ...(style.marker ? [lineMarkers()] : [])];
  }
}
