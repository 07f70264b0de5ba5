// What a tab holds of its run, so that it outlives a reload and a restart of the server.

import { type Bytes, fromBase64, toBase64 } from "./codec";
import type { Values } from "./types";

/** Enough to make a run again. */
export interface Held {
  values: Values;
  steps: number;
  playing: boolean;
  speed: number;
  bits: Bytes;
}

export interface Memory {
  /** Names the run on the server. */
  key?: string | undefined;
  held?: Held | undefined;
  /** Set while presenting. */
  secret?: string | undefined;
  /** Set while a student works on a private copy. */
  copy?: boolean;
}

interface Stored extends Omit<Memory, "held"> {
  version: number;
  search: string;
  held?: Omit<Held, "bits"> & { bits: string };
}

const VERSION = 1;

/** Call as the page goes. A duplicated tab thus finds nothing, and gets a run of its own. */
export function store(name: string, { held, ...rest }: Memory): void {
  const stored: Stored = { ...rest, version: VERSION, search: location.search };
  try {
    sessionStorage.setItem(name, JSON.stringify(stored));
    if (held) stored.held = { ...held, bits: toBase64(held.bits) };
    sessionStorage.setItem(name, JSON.stringify(stored));
  } catch {
    // Storage is blocked or full; the key alone, if it fitted, still finds the run.
  }
}

/** Takes back what was stored. A link that was followed afresh starts a new run. */
export function recall(name: string): Memory {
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
