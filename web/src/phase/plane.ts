// The plane of coverage and beta: its extent, its grid, and linear theory on it.

import type { Axis } from "../chart/chart";
import { clamp, formatNumber, roundDown } from "../ui/numbers";

export interface Place {
  coverage: number;
  beta: number;
}

/** The rows of the grid, in units of a round beta near the onset of patterns. They are about evenly spaced in log. */
const rowFactors = [0.7, 1.2, 2, 3.5, 6, 10];
export const rowRatio = 10 / 6;

const round = (value: number, digits: number) => Number(value.toPrecision(digits));

export class Plane {
  readonly betas: number[];
  readonly betaAxis: Axis & { min: number; max: number };

  /** `height` is Ĵ(k*): a uniform layer is unstable where β·height·c(1 − c) > 1. */
  constructor(private readonly height: number) {
    // A round unit holds the axis still while a slider moves the curve a little.
    const unit = height > 0 ? roundDown(clamp(4 / height, 1e-9, 1e9)) : 0.1;
    this.betas = rowFactors.map((factor) => round(factor * unit, 2));
    this.betaAxis = {
      label: "β (colder upwards)",
      log: true,
      min: (0.7 * unit) / Math.sqrt(rowRatio),
      max: 10 * unit * Math.sqrt(rowRatio),
      ticks: this.betas.map((beta) => [beta, formatNumber(beta)]),
    };
  }

  isUnstable({ coverage, beta }: Place): boolean {
    return beta * this.height * coverage * (1 - coverage) > 1;
  }

  /** The edge of the unstable region, from left to right; empty if there is none. */
  curve(): Place[] {
    if (!(this.height > 0)) return [];
    return Array.from({ length: 199 }, (_, i) => {
      const coverage = (i + 1) / 200;
      return { coverage, beta: 1 / (this.height * coverage * (1 - coverage)) };
    });
  }

  /** The nearest place on the map with values that are short to write. */
  rounded({ coverage, beta }: Place): Place {
    const { min, max } = this.betaAxis;
    return { coverage: Math.round(100 * clamp(coverage, 0, 1)) / 100, beta: round(clamp(beta, min, max), 2) };
  }
}

export function describePlace({ coverage, beta }: Place): string {
  return `coverage ${formatNumber(coverage)}, β ${formatNumber(beta)}`;
}
