// What a tab stores of its run, so that it outlives a reload and a restart of the server.

import { type Bytes, fromBase64, toBase64 } from "./codec";
import type { Values } from "./types";

/** Enough to restore a run on the server. */
export interface RunCopy {
  values: Values;
  steps: number;
  playing: boolean;
  speed: number;
  bits: Bytes;
}

export interface TabState {
  /** Names the run on the server. */
  key?: string | undefined;
  held?: RunCopy | undefined;
  /** Set while presenting. */
  secret?: string | undefined;
  /** Set while a student works on a private copy. */
  copy?: boolean;
}

interface Stored extends Omit<TabState, "held"> {
  version: number;
  search: string;
  held?: Omit<RunCopy, "bits"> & { bits: string };
}

const VERSION = 1;

/** Call only as the page unloads. A duplicated tab then finds nothing, and gets a run of its own. */
export function store(name: string, { held, ...rest }: TabState): void {
  const stored: Stored = { ...rest, version: VERSION, search: location.search };
  try {
    sessionStorage.setItem(name, JSON.stringify(stored));
    if (held) stored.held = { ...held, bits: toBase64(held.bits) };
    sessionStorage.setItem(name, JSON.stringify(stored));
  } catch {
    // Storage is blocked or full; the key alone, if it fitted, still finds the run.
  }
}

/** Reads and removes what was stored. A link that was followed afresh starts a new run. */
export function load(name: string): TabState {
  try {
    const stored: Stored | null = JSON.parse(sessionStorage.getItem(name) ?? "null");
    sessionStorage.removeItem(name);
    if (stored?.version !== VERSION) return {};
    const [visit] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
    const { key, held, secret, copy = false } = stored;
    if (visit?.type === "navigate" || stored.search !== location.search) return { secret };
    return { key, secret, copy, held: held && { ...held, bits: fromBase64(held.bits) } };
  } catch {
    return {};
  }
}
