// study.Comparison, with the pictures that the compare job adds.

import type { Picture } from "../net";
import type { Entrant, Result, Timing } from "../study/types";

export interface Observable {
  value: number | null;
  reference: number | null;
  stderr: number | null;
  error: number | null;
  error_stderr: number | null;
  /** The method or Metropolis has a value. */
  has_figure: boolean;
  verdict: "differs" | "within-noise" | "undecided";
  /** The verdict for people. */
  reading: string;
  /** Only after slow cooling. */
  settled?: boolean;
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
  /** The rest come only with slow cooling, and the two lists only at the main cell side. */
  information_loss?: Loss;
  complete?: boolean;
  fails_from?: number | null;
  by_length?: AnnealedPoint[] | null;
  by_beta?: AnnealedPoint[] | null;
}

export interface Loss {
  value: number;
  stderr: number;
  settled?: boolean;
}

export interface AnnealedPoint {
  sweeps: number;
  beta: number;
  information_loss: Loss;
  observables: Record<string, Observable>;
}

/** What the quench and the slow cooling both give. */
interface Findings extends Result {
  headline: string;
  notes: string[];
  reference: Outcome;
  rows: Row[];
  limits: { observable: string; sentence: string }[] | null;
  onset?: string;
}

export interface Comparison extends Findings {
  params: { energy: string; beta: number };
  schedule: string;
  steps: number;
  tolerance: number;
  q: number;
  why: {
    potential: { r: number[]; j: number[]; j_bar: number[]; difference: number[] };
    energy_errors: { x: number[] | null; density: number[] | null; rms: number; samples: number };
    grids: { q: number; epsilon: number; information_loss: number | null }[];
  };
  /** Metropolis, then the rows of the main cell side. */
  pictures: Picture[];
  annealed?: Findings;
  /** Metropolis, then one for each row that is to be shown. */
  annealed_pictures?: (Picture | null)[];
}

/** Puts the slow cooling, if there is one, in the place of the quench. */
export function shownPart(c: Comparison): Comparison {
  return { ...c, ...c.annealed };
}

/** The methods to show side by side, Metropolis first, each with its lattice. */
export function columnsOf(c: Comparison): { outcome: Outcome; row?: Row; picture: Picture }[] {
  const [pictures, rows] = c.annealed ? [c.annealed_pictures ?? [], c.rows] : [c.pictures, mainRows(c)];
  return pictures.flatMap((picture, i) => {
    const row = rows[i - 1];
    return picture ? [{ outcome: row ?? c.reference, row, picture }] : [];
  });
}

export function mainRows({ rows, q }: Comparison): Row[] {
  return rows.filter((row) => row.q === q);
}
