// The tab's session storage, which may be blocked, full, or hold anything.

/** What was stored under this key in this version of its format, if anything. */
export function readStored<Value>(key: string, version: number): Value | undefined {
  try {
    const value = JSON.parse(sessionStorage.getItem(key) ?? "null");
    return value?.version === version ? value : undefined;
  } catch {
    return undefined;
  }
}

/** Reports whether the value was stored. */
export function writeStored(key: string, version: number, value: object): boolean {
  try {
    sessionStorage.setItem(key, JSON.stringify({ ...value, version }));
    return true;
  } catch {
    return false;
  }
}

const saveIntervalMs = 1000;
/** Saving a large lattice takes a while, so the wait is at least this many times as long. */
const idleFactor = 50;

/** Saves what keeps changing. A tab that is discarded or crashes gets no last event to save in. */
export class Autosave {
  private timer = 0;
  private due = 0;

  constructor(private readonly save: () => void) {
    const flush = () => this.timer && this.now();
    document.addEventListener("visibilitychange", flush);
    addEventListener("pagehide", flush);
  }

  soon(): void {
    this.timer ||= window.setTimeout(() => this.now(), this.due - performance.now());
  }

  now(): void {
    clearTimeout(this.timer);
    this.timer = 0;
    const began = performance.now();
    this.save();
    this.due = began + Math.max(saveIntervalMs, idleFactor * (performance.now() - began));
  }
}
