// study.Comparison, with the pictures that the compare job adds.

import type { Picture } from "../net";
import type { Entrant, Result, Timing } from "../study/types";

export interface Observable {
  value: number | null;
  reference: number | null;
  stderr: number | null;
  error: number | null;
  error_stderr: number | null;
  verdict: "differs" | "within-noise" | "undecided";
  cause?: "coarsening" | "not-converged" | "chance";
  /** Where two curves differ most. */
  band?: [number, number];
}

export interface Curve {
  x: number[];
  value: number[];
  stderr: number[];
  reference: number[];
  reference_stderr: number[];
}

export interface Outcome extends Entrant {
  steps: number;
  "move-cell"?: number;
  dynamics: string;
  acceptance: { levels: (number | null)[]; cells: number[] };
  cost: Timing;
}

export interface Row extends Outcome {
  observables: Record<string, Observable>;
  /** Only at the main cell side. */
  curves: Record<string, Curve> | null;
}

export interface Comparison extends Result {
  params: { energy: string };
  steps: number;
  tolerance: number;
  headline: string;
  q: number;
  notes: string[];
  reference: Outcome;
  rows: Row[];
  limits: { observable: string; sentence: string }[] | null;
  why: {
    potential: { r: number[]; j: number[]; j_bar: number[]; difference: number[] };
    energy_errors: { x: number[]; density: number[]; rms: number; samples: number };
    grids: { q: number; epsilon: number; information_loss: number | null }[];
  };
  /** Metropolis, then the rows of the main cell side. */
  pictures: Picture[];
}

export function mainRows({ rows, q }: Comparison): Row[] {
  return rows.filter((row) => row.q === q);
}
