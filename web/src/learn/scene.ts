// What the presenter's page tells its followers of a lesson. The run under way reaches them as the room's frames.

import type { Grid } from "../lattice/grid";
import { decodePicture, type State } from "../net";
import { toBase64 } from "../net/codec";
import type { Hint, Measurement } from "./experiment";
import type { Status } from "./question";

/** A grid for JSON. Sites go eight to a byte, in base64. */
export interface PackedGrid {
  side: number;
  q: number;
  counts: string | number[];
}

export type RunStart = Pick<State, "epoch" | "seq" | "link" | "theory"> & {
  curve?: State["curve"] | undefined;
};

/** What one pane shows. It is empty until its run starts. */
export interface PaneScene {
  title: string;
  start?: RunStart;
  /** The room's run goes on to other things, so the last picture is here. */
  end?: { measurement: Measurement; sweeps: number; picture: PackedGrid } | undefined;
}

/** A step has a status, and once tested the figures of its verdict. A challenge has a hint. */
export interface CardScene {
  status?: Status;
  result?: { left: Measurement; right: Measurement } | undefined;
  hint?: Hint | undefined;
}

export interface Scene extends CardScene {
  step: string;
  left: PaneScene;
  right: PaneScene;
}

export function packGrid({ side, q, counts }: Grid): PackedGrid {
  if (q > 1) return { side, q, counts: Array.from(counts) };
  const bits = new Uint8Array(Math.ceil(counts.length / 8));
  for (let i = 0; i < counts.length; i++) bits[i >> 3] = (bits[i >> 3] ?? 0) | ((counts[i] ?? 0) << (i & 7));
  return { side, q, counts: toBase64(bits) };
}

export function unpackGrid({ side, q, counts }: PackedGrid): Grid {
  const sites = (bits: string) => decodePicture({ dim: 2, size: side, bits }).sites;
  return { dim: 2, side, q, counts: typeof counts === "string" ? sites(counts) : counts };
}
