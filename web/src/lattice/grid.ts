import type { Lattice, Level } from "../net";

/** One level of a lattice, as a view draws it. */
export interface Grid {
  dim: number;
  /** Cells along a side. */
  side: number;
  /** Sites along the side of a cell; 1 for the fine lattice. */
  q: number;
  /** Row-major particles a cell, from 0 to q ** dim. An average may hold fractions. */
  counts: ArrayLike<number>;
  /** Steps so far. In one dimension, a grid with the same count replaces the newest row. */
  steps?: number;
}

export function fineGrid({ dim, size, sites, steps }: Lattice & { steps?: number }): Grid {
  return { dim, side: size, q: 1, counts: sites, steps };
}

export function coarseGrid({ dim, steps }: { dim: number; steps?: number }, level: Level): Grid {
  return { ...level, dim, steps };
}
