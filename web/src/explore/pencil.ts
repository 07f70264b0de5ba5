// The table of a `custom` potential, as a pencil changes it.

import type { State } from "../net";
import { type Curve, valueAt } from "./potential";

/** A drawing has at most this many steps of r, each a whole number of sites. */
const mostSteps = 40;

/** A custom potential's own points, so that drawing on one part leaves the rest as it is. */
function pointsOf({ values, curve }: State): Curve {
  if (values.potential !== "custom") return curve;
  const points = (values.table ?? "").split(",").map((point) => point.split(":").map(Number));
  return { r: points.map(([r = 0]) => r), j: points.map(([, j = 0]) => j) };
}

/** J at evenly spaced distances from 0 to `right`, starting as the potential in force. */
export class Drawing implements Curve {
  readonly step: number;
  readonly r: number[];
  readonly j: number[];

  constructor(state: State, right: number) {
    const points = pointsOf(state);
    this.step = Math.ceil(right / mostSteps);
    this.r = Array.from({ length: Math.floor(right / this.step) + 1 }, (_, i) => i * this.step);
    this.j = this.r.map((r) => valueAt(points, r));
  }

  /** Sets the points between two distances on a straight line. */
  line([r0, j0]: [number, number], [r1, j1]: [number, number]): void {
    const [from, to] = [Math.round(r0 / this.step), Math.round(r1 / this.step)];
    for (let i = Math.min(from, to); i <= Math.max(from, to) && i < this.j.length; i++) {
      this.j[i] = from === to ? j1 : j0 + ((j1 - j0) * (i - from)) / (to - from);
    }
  }

  /** The value of `table`. It ends at the first of the last zeros, since a longer reach slows the run. */
  table(): string {
    const length = Math.max(2, this.j.map(Boolean).lastIndexOf(true) + 2);
    return String(this.j.slice(0, length).map((j, i) => `${this.r[i]}:${Number(j.toPrecision(3))}`));
  }
}
