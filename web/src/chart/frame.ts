import { svg } from "../ui/dom";
import { edgeOf, type Heatmap } from "./heatmap";
import { type Axis, Scale } from "./scale";
import { barPitch, pointsOf, type Series } from "./shapes";

export interface Plot {
  x: Axis;
  y: Axis;
  series: Series[];
  /** Drawn on square axes that fit it. */
  heatmap?: Heatmap;
  /** Labelled reference lines, upright at x or level at y. `low` labels an upright one at its foot. */
  guides?: { x?: number; y?: number; label: string; low?: boolean }[];
  /** Shown in place of the plot while there is nothing to draw. */
  empty?: string;
  /** What the page says beside the title. A saved figure has it under its own. */
  note?: string;
  /** Too full for a slide's usual type, so a saved figure has smaller type. */
  dense?: boolean;
}

const letterWidth = 6.6;
/** More ticks than about this many only clutter a large chart. */
const mostTicks = 10;

export function text(x: number, y: number, anchor: string, content: string): SVGElement {
  return svg("text", { x, y, "text-anchor": anchor }, content);
}

/** Scales that hold the plot's data, and leave space for its labels in a picture of this size. */
export function fitScales(plot: Plot, width: number, height: number): { x: Scale; y: Scale } {
  const points = plot.series.flatMap(pointsOf);
  const xs = points.map((p) => p.x);
  const ys = points.flatMap((p) => [p.y, p.y - p.error, p.y + p.error]);
  for (const bars of plot.series.filter((one) => one.kind === "bars").map(pointsOf)) {
    const half = barPitch(bars) / 2;
    xs.push(...bars.flatMap((p) => [p.x - half, p.x + half]));
    ys.push(0);
  }
  const edge = plot.heatmap && edgeOf(plot.heatmap);
  const ends = edge ? { min: -edge, max: edge } : {};
  const [bottom, top] = [height - 32, 7];
  const y = new Scale({ ...plot.y, ...ends }, ys, Math.min(mostTicks, (bottom - top) / 34), !plot.y.tight);
  const margin = 25 + letterWidth * Math.max(1, ...y.ticks.map(([, label]) => label.length));
  const available = width - 12 - margin;
  const span = edge ? Math.min(available, bottom - top) : available;
  const left = margin + Math.max(0, (available - span) / 2 - 12);
  const x = new Scale({ ...plot.x, ...ends }, xs, Math.min(mostTicks, span / 60), false);
  [x.from, x.to, y.from, y.to] = [left, left + span, bottom, top];
  return { x, y };
}

export function axes(plot: Plot, x: Scale, y: Scale): SVGElement[] {
  const levels = y.ticks.map(([value]) => `M${x.from} ${y.place(value)}H${x.to}`);
  const notches = x.ticks.map(([value]) => `M${x.place(value)} ${y.from}v4`);
  const tickWidth = letterWidth * Math.max(1, ...y.ticks.map(([, label]) => label.length));
  const yLabel = text(-(y.from + y.to) / 2, x.from - tickWidth - 14, "middle", plot.y.label);
  yLabel.setAttribute("transform", "rotate(-90)");
  return [
    svg("path", { class: "grid", d: levels.join("") }),
    svg("path", { class: "axis", d: `M${x.from} ${y.from}H${x.to}${notches.join("")}` }),
    ...x.ticks.map(([value, label]) => text(x.place(value), y.from + 15, "middle", label)),
    ...y.ticks.map(([value, label]) => text(x.from - 5, y.place(value) + 4, "end", label)),
    text((x.from + x.to) / 2, y.from + 29, "middle", plot.x.label),
    yLabel,
  ];
}

export function guides(plot: Plot, x: Scale, y: Scale): SVGElement[] {
  return (plot.guides ?? []).flatMap((guide) => {
    const [left, top] = [x.place(guide.x ?? Number.NaN), y.place(guide.y ?? Number.NaN)];
    const line = (d: string) => svg("path", { class: "guide", d });
    if (y.covers(top)) return [line(`M${x.from} ${top}H${x.to}`), text(x.to, top - 4, "end", guide.label)];
    if (!x.covers(left)) return [];
    const fits = left + letterWidth * guide.label.length < x.to || 2 * left < x.from + x.to;
    const label = text(
      left + (fits ? 5 : -5),
      guide.low ? y.from - 5 : y.to + 10,
      fits ? "start" : "end",
      guide.label,
    );
    return [line(`M${left} ${y.from}V${y.to}`), label];
  });
}
