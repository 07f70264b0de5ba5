// The receiving half of a session: it joins a run, stays joined, and turns messages into events.

import { type Bytes, decodeFrame, type FrameHeader, fromBase64, type Message } from "./codec";
import { Connection } from "./connection";
import { studentName } from "./identity";
import { CommandQueue } from "./queue";
import type { Classroom, ClassState, Page, Part, Role } from "./room";
import { type Remember, RunStore, type TabState } from "./stored";
import type { Frame, Measures, Refusal, Reply, SessionEvents, State, Status, Values } from "./types";

export interface SessionOptions {
  /** Parameters, as from a link. Leave out the page's own keys, such as `room` and `embed`. */
  values?: Values;
  /** Follow this room instead of starting a run. */
  room?: string | null;
  paused?: boolean;
  twin?: boolean;
  /** Sweeps a second, or FLAT_OUT; 10 unless given. */
  speed?: number;
  /** Goes on with the tab's stored run, and keeps storing it. */
  remember?: Remember;
  /** Which page this is, for a room to follow its presenter. */
  page?: Page;
  /** Without `remember`: the secret to present under, or that a student in `room` works alone. */
  secret?: string | undefined;
  alone?: boolean;
}

type Incoming =
  | {
      type: "welcome";
      key?: string;
      restored: boolean;
      copied?: boolean;
      refusals: Refusal[];
      notes?: string[];
      maxUpload: number;
    }
  | { type: "error"; code: "busy" | "invalid" | "expired" | "failed"; message: string }
  | { type: "beat" }
  | ({ type: "state" } & State)
  | ({ type: "reply" } & Reply)
  | ({ type: "frame" } & FrameHeader)
  | ({ type: "measures" } & Measures)
  | ({ type: "classroom" } & Classroom)
  | ({ type: "class" } & ClassState)
  | { type: Part; page: Page };

type Listeners = { [Name in keyof SessionEvents]?: Set<(value: SessionEvents[Name]) => void> };

export class Channel {
  /** The latest of each event; undefined before the first. */
  state: State | undefined;
  frame: Frame | undefined;
  measures: Measures | undefined;
  classroom: Classroom | undefined;
  classState: ClassState | undefined;
  status: Status = { kind: "connecting", message: "Connecting…" };

  /** The room that this page is in as a student. */
  room: string | undefined;

  protected tab: TabState;
  protected readonly store: RunStore | undefined;
  protected maxUpload = Number.POSITIVE_INFINITY;
  protected readonly queue = new CommandQueue((...message) => this.connection.send(...message));
  private readonly listeners: Listeners = {};
  private readonly closed = new AbortController();
  private lastBody: Bytes = new Uint8Array();
  /** The page is not connected, and does not try until it is next shown. */
  private dormant = false;
  /** Another open page may have the run that `tab.key` names. */
  private shared = false;
  protected readonly connection: Connection = new Connection({
    opened: () => this.hello(),
    message: (message) => this.receive(message),
    lost: () => {
      this.queue.setOnline(false);
      if (this.status.kind !== "refused") {
        this.setStatus("reconnecting", "The connection to the server is lost. Trying again…");
      }
    },
  });

  constructor(readonly options: SessionOptions = {}) {
    const { remember } = options;
    const { signal } = this.closed;
    this.room = options.room || undefined;
    // A follower's lattice is the room's, so there is no need to store it.
    const toStore = () => (this.role === "follower" ? { ...this.tab, held: undefined } : this.tab);
    this.store = remember && new RunStore(remember, toStore);
    this.tab = { secret: options.secret, copy: options.alone };
    const leave = () => {
      this.store?.close();
      this.disconnect();
    };
    const resume = ({ persisted }: PageTransitionEvent) => {
      // Other pages may have changed the stored run meanwhile, so whoever remembers it makes a new session.
      if (persisted && !remember) this.reconnect();
    };
    addEventListener("pagehide", leave, { signal });
    addEventListener("pageshow", resume, { signal });
    document.addEventListener("visibilitychange", () => this.reportVisibility(), { signal });
    if (this.store) ({ tab: this.tab, shared: this.shared } = this.store.open());
    this.reconnect();
  }

  get role(): Role {
    if (this.room) return this.tab.copy ? "copy" : "follower";
    return this.tab.secret ? "presenter" : "owner";
  }

  /** Listens to an event, and returns the function that stops listening. */
  on<Name extends keyof SessionEvents>(
    name: Name,
    listener: (value: SessionEvents[Name]) => void,
  ): () => void {
    const listeners = (this.listeners[name] ?? new Set()) as Set<typeof listener>;
    Object.assign(this.listeners, { [name]: listeners.add(listener) });
    return () => listeners.delete(listener);
  }

  /** Leaves the run for good. */
  close(): void {
    this.closed.abort();
    this.store?.close();
    this.disconnect();
    this.queue.refuseAll("The session is closed.");
  }

  protected emit<Name extends keyof SessionEvents>(name: Name, value: SessionEvents[Name]): void {
    for (const listener of this.listeners[name] ?? []) {
      try {
        listener(value);
      } catch (error) {
        reportError(error);
      }
    }
  }

  protected reconnect(): void {
    this.disconnect();
    this.dormant = false;
    const nothingToHold = this.away && this.role === "owner" && !this.tab.key;
    if (!nothingToHold) this.connection.open();
  }

  /** Stores a change of role, and tells the listeners. */
  protected roleChanged(): void {
    this.store?.saveNow();
    this.emit("role", this.role);
  }

  private get away(): boolean {
    return this.options.remember === "away" || this.options.remember === "kept";
  }

  private get hidden(): boolean {
    return this.away || document.hidden;
  }

  /** Whether the run is worth a place on a server that has taken it away or has none. */
  private get needed(): boolean {
    return this.away ? this.role === "presenter" && !document.hidden : !document.hidden;
  }

  private disconnect(): void {
    this.queue.setOnline(false);
    this.connection.close();
  }

  private reportVisibility(): void {
    if (this.dormant && this.needed) this.reconnect();
    else this.connection.send({ type: "view", hidden: this.hidden });
  }

  private hello(): void {
    const { room, shared } = this;
    const { values, paused, speed, twin, page } = this.options;
    const { key, held, secret } = this.tab;
    const student = room && { room, student: studentName(), alone: this.role === "copy" };
    const hello = {
      type: "hello",
      version: 1,
      parts: true,
      showsTwin: true,
      hidden: this.hidden,
      page,
      ...student,
    };
    if (this.role === "follower") {
      this.connection.send(hello);
      return;
    }
    const run = held
      ? { values: held.values, paused: !held.playing, speed: held.speed, steps: held.steps, twin: held.twin }
      : { values, paused, speed, twin };
    const own = {
      key,
      shared,
      epoch: held?.epoch,
      seq: this.queue.answered,
      unanswered: this.queue.unanswered,
      secret: room ? undefined : secret,
    };
    this.connection.send({ ...hello, ...run, ...own }, held?.bits);
  }

  private receive({ header, payload }: Message): void {
    const message = header as Incoming;
    switch (message.type) {
      case "welcome": {
        const wasLost = message.restored && !message.copied && this.tab.key !== undefined;
        this.tab.key = message.key;
        this.shared = false;
        if (message.copied) {
          this.tab.secret = undefined;
          this.roleChanged();
        }
        this.store?.saveNow();
        this.maxUpload = message.maxUpload;
        this.connection.resetBackoff();
        this.queue.setOnline(true);
        this.setStatus("live", "");
        if (message.notes) this.emit("notes", message.notes);
        if (message.refusals.length > 0) this.emit("badLink", message.refusals);
        if (wasLost) this.emit("restored", undefined);
        if (this.role === "presenter") this.emit("presenting", undefined);
        break;
      }
      case "state":
        this.state = message;
        this.updateRunCopy();
        this.emit("state", message);
        break;
      case "reply":
        if (message.notes && !message.picture) this.emit("notes", message.notes);
        this.queue.answer({ ...message, payload });
        break;
      case "frame": {
        const { frame, bits } = decodeFrame(message, payload, this.lastBody);
        this.lastBody = payload;
        this.frame = frame;
        this.updateRunCopy(bits);
        this.emit("frame", frame);
        this.connection.send({ type: "ack" });
        break;
      }
      case "measures":
        this.measures = JSON.parse(new TextDecoder().decode(payload), (key, value) =>
          key === "shades" ? fromBase64(value) : value,
        );
        this.emit("measures", this.measures as Measures);
        break;
      case "beat":
        this.connection.send(message);
        break;
      case "classroom":
        this.classroom = message;
        if (!message.open && this.role === "presenter") {
          // Another tab has taken the room over, or this one has closed it.
          this.tab.secret = undefined;
          this.roleChanged();
        }
        this.emit("classroom", message);
        break;
      case "class":
        this.classState = message;
        this.emit("class", message);
        break;
      case "scene":
      case "view":
        if (message.page === this.options.page)
          this.emit(message.type, JSON.parse(new TextDecoder().decode(payload)));
        break;
      case "error":
        this.stopped(message.code, message.message);
    }
  }

  private stopped(code: string, message: string): void {
    if (code === "expired" || (code === "busy" && !this.needed && this.role !== "presenter")) {
      this.dormant = true;
      this.disconnect();
      this.reportVisibility();
      return;
    }
    this.setStatus("refused", message);
    if (code === "busy") {
      this.connection.retry();
    } else {
      // Asking again for the same thing would end the same way, so a reload starts afresh.
      this.tab = { secret: this.tab.secret };
      this.store?.forget();
      this.disconnect();
      this.queue.refuseAll(message);
    }
  }

  /** Keeps the newest settings with the newest lattice, when they belong together. */
  private updateRunCopy(bits = this.tab.held?.bits): void {
    const { state, frame } = this;
    if (!bits || !state || state.epoch !== frame?.epoch) return;
    // The bits may hold a twin that has just been switched off.
    if (frame.twin && !state.twin) return;
    const { values, playing, speed, twin } = state;
    this.tab.held = { values, playing, speed, twin, epoch: frame.epoch, steps: frame.steps, bits };
    this.store?.saveSoon();
  }

  private setStatus(kind: Status["kind"], message: string): void {
    if (kind === this.status.kind && message === this.status.message) return;
    this.status = { kind, message };
    this.emit("status", this.status);
  }
}
