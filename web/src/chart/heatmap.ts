import { Bitmap } from "../lattice/bitmap";
import { html, svg } from "../ui/dom";
import type { Scale } from "./scale";

/** A square of values centred on the origin, drawn in the lattices' colour map. */
export interface Heatmap {
  label: string;
  side: number;
  /** The coordinate of the middle of the outermost cells. */
  reach: number;
  /** Row-major by rising y, 0 to 255. */
  shades: Uint8Array;
  valueOf(shade: number): number;
}

const pitch = ({ reach, side }: Heatmap) => (2 * reach) / Math.max(1, side - 1);

/** The coordinate of the outer edge. */
export const edgeOf = (map: Heatmap) => map.reach + pitch(map) / 2;

export function cellsOf(map: Heatmap): { x: number; y: number; value: number }[] {
  return Array.from(map.shades, (shade, i) => ({
    x: (i % map.side) * pitch(map) - map.reach,
    y: Math.floor(i / map.side) * pitch(map) - map.reach,
    value: map.valueOf(shade),
  }));
}

/** Draws heatmaps on one canvas, which it keeps. */
export class HeatmapLayer {
  private readonly bitmap = new Bitmap(html("canvas"));

  draw(map: Heatmap, x: Scale, y: Scale): SVGElement {
    const { shades, side } = map;
    const topFirst = shades.map((_, i) => shades[(side - 1 - Math.floor(i / side)) * side + (i % side)] ?? 0);
    this.bitmap.paint(topFirst, side, 255);
    const edge = edgeOf(map);
    const [left, top] = [x.place(-edge), y.place(edge)];
    const box = { x: left, y: top, width: x.place(edge) - left, height: y.place(-edge) - top };
    return svg("foreignObject", { class: "heatmap", ...box }, this.bitmap.canvas);
  }
}
