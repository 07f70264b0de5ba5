import type { Plot, Series } from "../chart/chart";
import type { State } from "../net";
import { formatNumber, roundDown } from "../ui/numbers";

export type Curve = State["curve"];

/** What part of J a plot shows, and how many times it magnifies the repulsion's shading. */
export interface Framing {
  gain: number;
  bottom: number;
  top?: number;
  right?: number;
}

/** A magnified lobe stays under this share of the attraction's height, so it still looks the weaker. */
const deepestShare = 0.6;

const extentOf = ({ j }: Curve) => [Math.max(0, ...j), -Math.min(0, ...j)] as const;
const gainFor = (height: number, depth: number) =>
  [10, 5, 2].find((factor) => factor * depth <= deepestShare * height) ?? 1;

function closeFraming(curve: Curve): Framing {
  const [height, depth] = extentOf(curve);
  const gain = depth > 0 ? gainFor(height, depth) : 1;
  return { gain, bottom: -gain * depth - Math.max(height, depth) / 12 };
}

/** A framing with room to drag the curve into, out to a round distance of at least `leastRight`. */
export function roomyFraming(curve: Curve, leastRight: number): Required<Framing> {
  const [height, depth] = extentOf(curve);
  const size = Math.max(height, depth) || 1;
  return {
    gain: gainFor(height, depth),
    bottom: -Math.max(deepestShare * size, depth) - size / 12,
    top: Math.max(height, deepestShare * size),
    right: 10 * Math.ceil(Math.max(leastRight, ...curve.r) / 10),
  };
}

/** J at a distance, as a table gives it: level before the first point and zero after the last. */
export function valueAt({ r, j }: Curve, distance: number): number {
  const i = r.findIndex((at) => at >= distance);
  if (i <= 0) return j[i] ?? 0;
  const [r0 = 0, r1 = 0, j0 = 0, j1 = 0] = [r[i - 1], r[i], j[i - 1], j[i]];
  return j0 + ((j1 - j0) * (distance - r0)) / (r1 - r0);
}

/**
 * J against r. The repulsion that makes the patterns is a few percent of the attraction and would be
 * too thin to see, so its shading is magnified and the legend says so. The line and its values stay true.
 */
export function potentialPlot(curve: Curve, { gain, bottom, top, right } = closeFraming(curve)): Plot {
  const { r, j } = curve;
  const lobes: Series[] = [
    { name: "attracts", kind: "area", colour: 0, x: r, y: j.map((value) => Math.max(value, 0)) },
    {
      name: gain > 1 ? `repels (shaded ×${gain})` : "repels",
      kind: "area",
      colour: 1,
      x: r,
      y: j.map((value) => gain * Math.min(value, 0)),
    },
  ];
  // A tick beside the magnified lobe would misstate its depth.
  const ticks = gain > 1 ? [0, roundDown(top ?? Math.max(...j))] : undefined;
  return {
    x: { label: "distance r (sites)", min: 0, max: right },
    y: {
      label: "J(r)",
      tight: true,
      min: bottom,
      max: top,
      ticks: ticks?.map((value) => [value, formatNumber(value)]),
    },
    series: [...lobes, { name: "", x: r, y: j, colour: 0 }],
  };
}
