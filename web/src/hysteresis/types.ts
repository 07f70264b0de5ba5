// study.Loops.

import type { Picture } from "../net";
import type { Entrant, Result, Timing } from "../study/types";

/** The lists are null until the branch begins. */
export interface Branch {
  field: number[] | null;
  coverage: number[] | null;
  stderr: number[] | null;
  acceptance: number[] | null;
  crossing: number | null;
}

export interface Loop extends Entrant {
  up: Branch;
  down: Branch;
  distance: number;
  noise: number | null;
  cost: Timing;
}

export interface Loops extends Result {
  fields: number[];
  reference: Loop;
  rows: Loop[];
  /** Metropolis, then the methods with the coarsest cells. A partial result has the latest field only. */
  pictures: { field: number; up: Picture[]; down: Picture[] }[];
  exact: { field: number[]; coverage: number[] } | null;
}
