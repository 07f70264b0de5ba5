// A move's place on the lattice, and the marks that show it there. Lengths are in sites.

import { maxZoom, type Place } from "../lattice/viewport";
import type { Frame, Move } from "../net";
import { svg } from "../ui/dom";

/** The fewest sites in sight, so that the pattern round the move shows too. */
const minWindow = 32;

const siteOf = (index: number, size: number): Place => ({ x: index % size, y: Math.floor(index / size) });

/** The sites that would lose and gain a particle, in that order. A flip has only one. */
export function endsOf({ from, to }: Move, size: number): (Place & { gain: number })[] {
  return [from, to].flatMap((index, i) => (index < 0 ? [] : { ...siteOf(index, size), gain: 2 * i - 1 }));
}

/** The zoom and corner that hold the move's coarsest cells, with a margin. */
export function windowOf(move: Move, { size, dim }: Frame): { zoom: number; corner: Place } {
  const q = move.cells[0] ?? 1;
  const [across, down] = (["x", "y"] as const).map((axis) => {
    const edges = endsOf(move, size).map((end) => end[axis] - (end[axis] % q));
    const [low, high] = [Math.min(...edges), Math.max(...edges) + q];
    return { middle: (low + high) / 2, length: high - low };
  }) as [{ middle: number; length: number }, { middle: number; length: number }];
  const side = Math.min(
    size,
    Math.max(minWindow, size / maxZoom, 4 * q, 1.25 * Math.max(across.length, down.length)),
  );
  const edge = (middle: number) => (middle - side / 2) / size;
  // In one dimension the present is the bottom row.
  return { zoom: size / side, corner: { x: edge(across.middle), y: dim === 2 ? edge(down.middle) : 1 } };
}

/** An arrow between two rings, the short way round. Over an edge it is drawn on both sides. */
function arrow(from: Place, to: Place, size: number, radius: number): string {
  const shortest = (offset: number) => offset - size * Math.round(offset / size);
  const [dx, dy] = [shortest(to.x - from.x), shortest(to.y - from.y)];
  const length = Math.hypot(dx, dy);
  // Between rings that touch, it runs from middle to middle.
  const gap = length > 3 * radius ? radius : 0;
  const [ux, uy] = [dx / length, dy / length];
  const barb = (turn: number) => `${-0.8 * radius * (ux + turn * uy)} ${-0.8 * radius * (uy - turn * ux)}`;
  return [from, { x: to.x - dx, y: to.y - dy }]
    .map(({ x, y }) => {
      const tip = `${x + dx - gap * ux} ${y + dy - gap * uy}`;
      return `M${x + gap * ux} ${y + gap * uy}L${tip}l${barb(0.6)}M${tip}l${barb(-0.6)}`;
    })
    .join("");
}

export function marksOf(move: Move, { size, dim }: Frame, zoom: number): SVGGElement {
  const radius = Math.max(0.8, size / zoom / 45);
  const ends = endsOf(move, size);
  // In one dimension the marks keep to a band along the bottom.
  const band = 2.5 * radius;
  const centres = ends.map(({ x, y }) => ({ x: x + 0.5, y: dim === 2 ? y + 0.5 : size - band / 2 }));
  const paths: [string, string][] = [];
  for (const q of move.cells.filter((side) => side > 1)) {
    const cells = ends.map(({ x, y }) => {
      const [top, height] = dim === 2 ? [y - (y % q), q] : [size - band, band];
      return `M${x - (x % q)} ${top}h${q}v${height}h${-q}z`;
    });
    paths.push(["cells", cells.join("")]);
  }
  for (const [i, { x, y }] of centres.entries()) {
    const half = (way: number) => `a${radius} ${radius} 0 0 0 ${2 * way * radius} 0`;
    paths.push([ends[i]?.gain === 1 ? "to" : "from", `M${x - radius} ${y}${half(1)}${half(-1)}`]);
  }
  const [from, to] = centres;
  if (from && to) paths.push(["arrow", arrow(from, to, size, radius)]);
  const halo = svg("path", { class: "halo", d: paths.map(([, d]) => d).join("") });
  return svg(
    "g",
    { class: "move-marks" },
    halo,
    ...paths.map(([name, d]) => svg("path", { class: name, d })),
  );
}
