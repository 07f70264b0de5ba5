// Commands go out one at a time. Those that wait are merged, so dragging builds no backlog.

import type { Bytes } from "./codec";
import type { RoomCommand } from "./room";
import type { Anneal, Reply, Until, Values } from "./types";

export type Start = "random" | "disc" | "stripes";
export type Upload = "lattice" | "potential" | "any";

export interface SetOptions {
  /** Changes in a row with the same number are one step of undo. Without one, undo passes over them. */
  edit?: number;
  /** Keeps the coverage when the moves change to or from flips. */
  balance?: boolean;
}

export type Command =
  | ({ type: "set"; values: Values } & SetOptions)
  | { type: "reset"; values: Values; start: Start }
  | { type: "play" | "step"; sweeps: number }
  | { type: "speed"; speed: number }
  | { type: "anneal"; anneal: Anneal | null; edit?: number }
  | { type: "brush"; stroke: number; add: boolean; radius: number; points: number[] }
  | { type: "upload"; kind: Upload; name: string }
  | { type: "move"; until: Until }
  | { type: "seek"; position: number }
  | { type: "present"; secret: string }
  | { type: "twin" | "export"; twin: boolean }
  | { type: "pause" | "undo" | "redo" }
  | RoomCommand;

/** A reply, with the file that an export brings. */
export type Answer = Reply & { payload: Bytes };

interface Entry {
  seq: number;
  command: Command;
  payload: Bytes | undefined;
  waiting: ((answer: Answer) => void)[];
}

/** Keeps even a fast pointer on a fast connection well under the server's message rate. */
const MIN_INTERVAL_MS = 12;
const MAX_BRUSH_NUMBERS = 512;
const NOT_FOR_RUN = ["export", "present", "recall", "poll", "vote", "deal", "submit"];

/** One command that does the work of both, if there is one. */
function merge(first: Command, second: Command): Command | undefined {
  if (first.type === second.type && (first.type === "speed" || first.type === "seek")) return second;
  if (
    first.type === "set" &&
    second.type === "set" &&
    first.edit === second.edit &&
    !("preset" in second.values)
  ) {
    return { ...second, values: { ...first.values, ...second.values } };
  }
  if (first.type === "brush" && second.type === "brush" && first.stroke === second.stroke) {
    const points = [...first.points, ...second.points.slice(2)];
    if (points.length <= MAX_BRUSH_NUMBERS) return { ...first, points };
  }
  return undefined;
}

export class CommandQueue {
  /** The number of the latest command that frames will reflect. */
  givenToRun = 0;
  /** The number of the latest command answered. */
  answered = 0;
  private given = 0;
  private sent = 0;
  private entries: Entry[] = [];
  private online = false;
  private inFlight = false;
  private throttled = false;

  constructor(private readonly send: (header: object, payload?: Bytes) => void) {}

  /** The number of the command that was sent and has no answer yet, if there is one. */
  get unanswered(): number | undefined {
    return this.sent > this.answered ? this.sent : undefined;
  }

  push(command: Command, payload?: Bytes): Promise<Answer> {
    const seq = ++this.given;
    if (!NOT_FOR_RUN.includes(command.type)) this.givenToRun = seq;
    const last = this.entries.length > Number(this.inFlight) ? this.entries.at(-1) : undefined;
    const merged = last && merge(last.command, command);
    return new Promise((resolve) => {
      if (merged) {
        Object.assign(last, { seq, command: merged });
        last.waiting.push(resolve);
      } else {
        this.entries.push({ seq, command, payload, waiting: [resolve] });
      }
      this.flush();
    });
  }

  /** Whether a command that is newer than `seq` sets this parameter, or the "speed". */
  changes(name: string, seq: number): boolean {
    return this.entries.some(
      (entry) =>
        entry.seq > seq &&
        (entry.command.type === "set" || entry.command.type === "reset"
          ? name in entry.command.values
          : entry.command.type === name),
    );
  }

  answer(answer: Answer): void {
    if (this.entries[0]?.seq !== answer.seq) return;
    this.answered = answer.seq;
    this.inFlight = false;
    for (const resolve of this.entries.shift()?.waiting ?? []) resolve(answer);
    this.flush();
  }

  /** Going offline keeps every unanswered command, to be sent on return. */
  setOnline(online: boolean): void {
    this.online = online;
    this.inFlight = false;
    this.flush();
  }

  /** Answers all that waits with a refusal. */
  refuseAll(message: string): void {
    const refusals = [{ name: "", message }];
    this.inFlight = false;
    for (const { seq, waiting } of this.entries.splice(0)) {
      for (const resolve of waiting) resolve({ seq, refusals, payload: new Uint8Array() });
    }
  }

  private flush(): void {
    const next = this.entries[0];
    if (!next || !this.online || this.inFlight || this.throttled) return;
    this.inFlight = this.throttled = true;
    this.sent = next.seq;
    this.send({ ...next.command, seq: next.seq }, next.payload);
    setTimeout(() => {
      this.throttled = false;
      this.flush();
    }, MIN_INTERVAL_MS);
  }
}
