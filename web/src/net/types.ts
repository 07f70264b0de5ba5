// What the server tells a page. docs/protocol.md describes each message.

import type { RoomEvents } from "./room";

/** Parameter values as text, by parameter name. */
export type Values = Record<string, string>;

/** A speed that means "as fast as the machine goes". */
export const FLAT_OUT = 0;

export interface Refusal {
  /** The parameter at fault, or "" when it is the command as a whole. */
  name: string;
  message: string;
}

/** The answer to one command. The state that reflects it has already arrived. */
export interface Reply {
  seq: number;
  /** Empty when all went well. */
  refusals: Refusal[];
  /** On what was applied, but may not mean what was intended. */
  notes?: string[];
  /** How an uploaded picture was read. Its notes are then left to whoever sent it. */
  picture?: "exact" | "fitted";
}

export interface Anneal {
  from: number;
  to: number;
  seconds: number;
}

/** What one step of undo or redo covers, or "" if there is none. */
export type Step = "" | "stroke" | "reset" | "upload" | "setting" | "rewind";

/** Which move to step on to: any that would change the lattice, one that reaches the last level, or one made. */
export type Until = "proposed" | "fine" | "made";

/** The proposal of a run's last step, as the sampler judged it. */
export interface Move {
  /** Of the frame that shows the outcome. */
  steps: number;
  /** The moves judged on the way to this one. */
  skipped: number;
  /** The row-major sites that would lose and gain a particle. Under flips one is -1. */
  from: number;
  to: number;
  /** The cell side of each of the method's levels, coarsest first. */
  cells: number[];
  /** For the levels that it reached. It passes one if `random` is below `probability`. */
  tests: { energyChange: number; probability: number; random: number }[];
  made: boolean;
}

export interface State {
  /** The last command applied. */
  seq: number;
  /** Changes whenever the run restarts or jumps in time: histories should be cleared. */
  epoch: number;
  /** The moment that this epoch goes on from, after an undo or a restoration. */
  continues?: { epoch: number; steps: number };
  /** Every parameter as it was set; automatic ones read "auto". */
  values: Values;
  /** The same with the automatic ones filled in. */
  resolved: Values;
  /** The seed and what differs from the defaults, for links and commands. */
  link: Values;
  /** The name of the method and its strategy, for people. */
  method: string;
  exact: boolean;
  /** True while `link` and a step count are enough to make this lattice again. */
  reproducible: boolean;
  playing: boolean;
  /** Sweeps a second, or FLAT_OUT. */
  speed: number;
  anneal: Anneal | null;
  undo: Step;
  redo: Step;
  /** The twin is switched on. It runs unless the method is cgmc. */
  twin: boolean;
  /** The server cannot keep up the chosen speed because others share it. */
  overloaded: boolean;
  /** J against r. */
  curve: { r: number[]; j: number[] };
  /** Linear theory: unstable where beta * height * c * (1 - c) > 1. No wavelength if k* = 0. */
  theory: { wavelength: number | null; height: number };
  /** The largest `size` that this server runs in the present dimension. */
  maxSize: number;
  /** From a `move` command until the next command. */
  move?: Move;
  /** While the run stands at an earlier point: the steps of each point and of the end, and which it is at. */
  rewound?: { steps: number[]; at: number };
}

export interface Lattice {
  dim: number;
  size: number;
  /** Row-major, 0 or 1. */
  sites: Uint8Array;
}

export interface Level {
  /** Sites along the side of a cell. */
  q: number;
  /** Cells along the side of the lattice. */
  side: number;
  /** Particles in each cell, row-major, from 0 to q ** dim. */
  counts: Uint8Array | Uint16Array | Uint32Array;
}

export interface Frame extends Lattice {
  /** The last command that this picture reflects. */
  seq: number;
  epoch: number;
  steps: number;
  coverage: number;
  /** The sites are a uniform reconstruction from the counts (cgmc). */
  reconstructed: boolean;
  /** Coarsest first; never empty. */
  levels: Level[];
  /** The cells of CGMC running on its own, while it does. */
  twin?: Level;
}

/** Why there is nothing to see, and values that mend it. */
export interface Advice {
  cause: string;
  message: string;
  /** The values in words, for a button. */
  offer: string;
  values: Values;
}

/** Radially averaged S(k), k in radians a site. */
export interface Structure {
  k: number[];
  s: number[];
}

export interface Measures {
  /** The last command that these measurements reflect. */
  seq: number;
  epoch: number;
  steps: number;
  sweeps: number;
  /** Sweeps a second, as achieved lately. */
  pace: number;
  /** Per site. */
  energy: number;
  /** The energy is that of the coarse model (cgmc). */
  coarse: boolean;
  coverage: number;
  /** Steadied against flicker; null in one dimension. */
  pattern: string | null;
  /** Null when no ring of S(k) stands out. */
  wavelength: number | null;
  /** Every entry of the library's table of measurements, by name; null where it has no meaning. */
  measurements: Record<string, number | null>;
  structure: Structure;
  /** S(kx, ky) from -kMax to kMax, row-major, 0 to 255 for log S from `min` to `max`. */
  spectrum: { side: number; kMax: number; min: number; max: number; shades: Uint8Array } | null;
  /** Null unless the pattern has discs. `diameters` is an even sample of at most 500. */
  discs: { count: number; meanDiameter: number; stdDiameter: number; diameters: number[] } | null;
  /** Over the latest steps; null before the first. Stages run coarse to fine, where `cell` is 1. */
  acceptance: {
    steps: number;
    overall: number;
    stages: { cell: number; reached: number; passed: number }[];
  } | null;
  /** Null while no twin runs. `pattern` is "" in one dimension. */
  twin: { coverage: number; pattern: string; wavelength: number | null; structure: Structure } | null;
  advice: Advice | null;
}

export interface Status {
  /** "refused" is the server's no, given in `message`; a busy server is tried again. */
  kind: "connecting" | "live" | "reconnecting" | "refused";
  /** A sentence for the user; "" when live. */
  message: string;
}

export interface SessionEvents extends RoomEvents {
  status: Status;
  state: State;
  frame: Frame;
  measures: Measures;
  /** What the server could not apply of the values that the session was opened with. */
  badLink: Refusal[];
  /** Remarks on values that were applied, but may not mean what was intended. */
  notes: string[];
  /** The server had lost the run, and it goes on from the last frame. */
  restored: undefined;
}
