// What a tab stores of its run, so that it outlives navigation, a discarded tab and a restart of the server.

import { Autosave, readStored, writeStored } from "../ui/storage";
import { type Bytes, fromBase64, toBase64 } from "./codec";
import type { Values } from "./types";

/** Enough to restore a run on the server. */
export interface RunCopy {
  values: Values;
  epoch?: number;
  steps: number;
  playing: boolean;
  speed: number;
  twin?: boolean;
  /** The packed sites, and after them any twin's counts. */
  bits: Bytes;
}

export interface TabState {
  /** Names the run on the server. */
  key?: string | undefined;
  held?: RunCopy | undefined;
  /** Set while presenting. */
  secret?: string | undefined;
  /** Set while a student works on a private copy. */
  copy?: boolean | undefined;
}

export interface StoredRun extends Omit<TabState, "held"> {
  /** Names the run in the entries of the browser's history. */
  id?: string | undefined;
  /** The query of the explorer's address. It names the room of a student. */
  search: string;
  held?: (Omit<RunCopy, "bits"> & { bits: string }) | undefined;
  /** A page may still have the run, as when this tab is a duplicate of that page's. */
  shared?: boolean;
  /** The tab has gone on from the explorer to another page. */
  away?: boolean;
}

/**
 * How a session has the tab's run. The explorer has it "shown". Other pages hold it unseen: "away" with
 * its room, or "kept" without, where another session of the page is the one in the room.
 */
export type Remember = "shown" | "away" | "kept";

const VERSION = 1;
const KEY = "explore";
const EARLIER_KEY = "explore.earlier";

export const storedRun = () => readStored<StoredRun>(KEY, VERSION);

/** The runs that links have replaced, newest first. */
export function earlierRuns(): StoredRun[] {
  const runs = readStored<{ runs: StoredRun[] }>(EARLIER_KEY, VERSION)?.runs;
  return Array.isArray(runs) ? runs : [];
}

/** Stores as many as fit. */
export function storeEarlierRuns(runs: StoredRun[]): void {
  if (!writeStored(EARLIER_KEY, VERSION, { runs }) && runs.length > 0) storeEarlierRuns(runs.slice(0, -1));
}

export function storeRun(run: StoredRun): void {
  if (writeStored(KEY, VERSION, run)) return;
  storeEarlierRuns([]);
  // If the lattice does not fit even now, the key alone still finds the run.
  if (!writeStored(KEY, VERSION, run)) writeStored(KEY, VERSION, { ...run, held: undefined });
}

/** Changes some of what is stored, and leaves the rest. */
export function amendRun(change: Partial<StoredRun>): void {
  storeRun({ search: "", ...storedRun(), ...change });
}

export const roomOf = (search = "") => new URLSearchParams(search).get("room");

/** Keeps the stored run in step with one page's session. */
export class RunStore {
  private identity: Pick<StoredRun, "id" | "search"> = { search: "" };
  private closed = true;
  private forgotten = false;
  private readonly autosave = new Autosave(() => this.save(true));

  constructor(
    private readonly remember: Remember,
    private readonly current: () => TabState,
  ) {}

  /** Reads the stored run, and takes over the storing of it. */
  open(): { tab: TabState; shared: boolean } {
    const { id, search, key, secret, copy, held, shared = false } = storedRun() ?? { search: "" };
    this.identity = { id, search };
    this.closed = false;
    const tab: TabState = this.remember === "kept" ? { key } : { key, secret, copy };
    try {
      tab.held = held && { ...held, bits: fromBase64(held.bits) };
    } catch {
      // The key may still find the run.
    }
    return { tab, shared: shared && !(document as { wasDiscarded?: boolean }).wasDiscarded };
  }

  saveSoon(): void {
    this.autosave.soon();
  }

  saveNow(): void {
    this.forgotten = false;
    this.autosave.now();
  }

  /** Saves for the last time, unless `open` is called again: the next page takes over. */
  close(): void {
    this.save(false);
    this.closed = true;
  }

  /** Takes the room out of the run's address. */
  leaveRoom(): void {
    this.identity.search = "";
    history.replaceState(history.state, "", location.pathname);
  }

  /** Stores nothing but the presenter's secret until the next `saveNow`, so that the next page starts afresh. */
  forget(): void {
    if (this.remember === "kept") amendRun({ key: undefined, held: undefined });
    else storeRun({ search: "", secret: this.current().secret });
    this.forgotten = true;
  }

  private save(shared: boolean): void {
    if (this.closed || this.forgotten) return;
    const { remember, identity } = this;
    const { held, ...tab } = this.current();
    const away = remember !== "shown";
    const run = { key: tab.key, shared, away, held: held && { ...held, bits: toBase64(held.bits) } };
    if (!away) identity.search = location.search;
    if (remember === "kept") amendRun(run);
    else storeRun({ ...tab, ...identity, ...run });
  }
}
