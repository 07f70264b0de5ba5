import type { Plot, Series } from "../chart/chart";
import type { State } from "../net";
import { formatNumber, roundDown } from "../ui/numbers";

/** A magnified lobe stays under this share of the attraction's height, so it still looks the weaker. */
const deepestShare = 0.6;

/**
 * J against r. The repulsion that makes the patterns is a few percent of the attraction and would be
 * too thin to see, so its shading is magnified and the legend says so. The line and its values stay true.
 */
export function potentialPlot({ r, j }: State["curve"]): Plot {
  const [height, depth] = [Math.max(0, ...j), -Math.min(0, ...j)];
  const gain = [10, 5, 2].find((factor) => depth > 0 && factor * depth <= deepestShare * height) ?? 1;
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
  const ticks = gain > 1 ? [0, roundDown(height)] : undefined;
  return {
    x: { label: "distance r (sites)", min: 0 },
    y: {
      label: "J(r)",
      tight: true,
      min: -gain * depth - Math.max(height, depth) / 12,
      ticks: ticks?.map((value) => [value, formatNumber(value)]),
    },
    series: [...lobes, { name: "", x: r, y: j, colour: 0 }],
  };
}
