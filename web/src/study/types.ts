// What the results of both studies share, as sim/study gives it.

import type { Values } from "../net";

export interface Entrant {
  method: string;
  strategy?: string;
  q: number;
  /** The same for one method at every cell side. */
  key: string;
  label: string;
  /** The label and the cell side. */
  title: string;
  exact: boolean;
}

export interface Timing {
  ns_per_step: number;
  relative: number;
  operations_per_step: number | null;
}

export interface Result {
  progress: number;
  summary: string;
  conditions: string;
  /** Text by file name, with the final result. */
  files?: Values;
  /** The id by which to ask for the figure, with the final result. */
  figure?: string;
}
