// The energies behind the plot: one history for each epoch, stored with the tab.

import type { Measures, Session, State } from "../net";
import { Autosave, readStored, writeStored } from "../ui/storage";
import { History, type HistoryData } from "./history";

const VERSION = 1;
const KEY = "explore.energy";
/** Enough for every step of undo and redo. */
const keptEpochs = 64;
const storedEpochs = 4;
/** A shorter break in the sampling, such as a reload makes, leaves no gap in the line. */
const gapSeconds = 1;

interface Stored {
  pace: number;
  epochs: [number, HistoryData][];
}

export class EnergyLog {
  /** In order of use, the latest last. */
  private readonly histories = new Map<number, History>();
  /** The page may have missed measurements since the last one. */
  private interrupted = true;
  /** Sweeps a second, when the run last moved. */
  private pace = 0;
  private last?: State;
  private readonly autosave = new Autosave(() => this.save());

  constructor(session: Session) {
    this.load();
    const interrupt = () => {
      this.interrupted = true;
    };
    document.addEventListener("visibilitychange", interrupt);
    session.on("status", interrupt);
    session.on("role", interrupt);
    session.on("state", (state) => this.begin(state));
    session.on("measures", (measures) => this.add(measures));
  }

  of(epoch: number): History {
    const history = this.histories.get(epoch) ?? new History();
    this.histories.delete(epoch);
    this.histories.set(epoch, history);
    return history;
  }

  /** An epoch that continues another inherits its past. */
  private begin(state: State): void {
    const { epoch, continues, resolved } = state;
    const { last } = this;
    this.last = state;
    if (this.histories.has(epoch)) return;
    // Each point that is scrubbed past is an epoch. Kept, they would push out the one that holds the whole run.
    if (last?.rewound && last.continues?.epoch === continues?.epoch) this.histories.delete(last.epoch);
    const sites = Number(resolved.size) ** Number(resolved.dim);
    const past = continues && this.histories.get(continues.epoch)?.until(continues.steps / sites);
    const kept = new Set(this.latest(keptEpochs).map(([name]) => name));
    for (const name of this.histories.keys()) if (!kept.has(name)) this.histories.delete(name);
    this.histories.set(epoch, past ?? new History());
    this.interrupted = true;
  }

  private add({ epoch, sweeps, energy, coarse, pace }: Measures): void {
    const history = this.of(epoch);
    const missed = sweeps - history.data.latest > gapSeconds * Math.max(pace, this.pace);
    history.add(sweeps, energy, coarse ? "coarse energy" : "energy", this.interrupted && missed);
    this.interrupted = document.hidden;
    this.pace = pace || this.pace;
    this.autosave.soon();
  }

  /** Leaves out those of a single point: a drag at step 0 makes an epoch of each move. */
  private latest(count: number): [number, History][] {
    return [...this.histories].filter(([, history]) => history.size > 1).slice(-count);
  }

  private load(): void {
    const stored = readStored<Stored>(KEY, VERSION);
    if (!Array.isArray(stored?.epochs)) return;
    this.pace = stored.pace;
    for (const [epoch, data] of stored.epochs) this.histories.set(epoch, new History(data));
  }

  private save(): void {
    const epochs = this.latest(storedEpochs).map(([epoch, { data }]) => [epoch, data]);
    writeStored(KEY, VERSION, { pace: this.pace, epochs });
  }
}
