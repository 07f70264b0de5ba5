// What a page can ask of its run.

import { Channel } from "./channel";
import type { SetOptions, Start, Upload } from "./queue";
import type { Part, RoomCommand } from "./room";
import type { Anneal, Reply, Until, Values } from "./types";

const MAX_SCENE_BYTES = 2 ** 20;

/**
 * One tab's run on the server. It connects at once and reconnects by itself.
 * No command rejects: each resolves with its refusals, after the state that reflects it.
 */
export class Session extends Channel {
  private strokes = Date.now();

  /** The number of the latest command to the run. A frame reflects it once `frame.seq` is as large. */
  get seq(): number {
    return this.queue.givenToRun;
  }

  /** Whether `state` is yet to reflect a change of this parameter, or of the "speed". */
  pending(name: string): boolean {
    return this.queue.changes(name, this.state?.seq ?? 0);
  }

  /** Changes parameters on the running lattice. Call it on every input event. */
  set(values: Values, options: SetOptions = {}): Promise<Reply> {
    return this.queue.push({ type: "set", values, ...options });
  }

  /** Applies `values`, if any, and starts again from step 0 with the same seed. */
  reset(values: Values = {}, start: Start = "random"): Promise<Reply> {
    return this.queue.push({ type: "reset", values, start });
  }

  /** Starts a preset from noise. `set({ preset })` keeps the lattice instead. */
  preset(name: string): Promise<Reply> {
    return this.reset({ preset: name });
  }

  newSeed(): Promise<Reply> {
    return this.reset({ seed: String(crypto.getRandomValues(new Uint32Array(1))[0]) });
  }

  /** Plays at the chosen speed, and pauses after `sweeps` if that is given. */
  play(sweeps = 0): Promise<Reply> {
    return this.queue.push({ type: "play", sweeps });
  }

  pause(): Promise<Reply> {
    return this.queue.push({ type: "pause" });
  }

  /** Pauses, and goes `sweeps` further as fast as it can. */
  step(sweeps = 1): Promise<Reply> {
    return this.queue.push({ type: "step", sweeps });
  }

  /** Pauses, and steps on to the next move of this kind, which `state.move` then describes. */
  move(until: Until): Promise<Reply> {
    return this.queue.push({ type: "move", until });
  }

  /** Pauses at a point of the timeline, from 0 for the first to 1 for where the run had got to. */
  seek(position: number): Promise<Reply> {
    return this.queue.push({ type: "seek", position });
  }

  /** From 0.01 to 10000 sweeps a second, or FLAT_OUT. */
  setSpeed(speed: number): Promise<Reply> {
    return this.queue.push({ type: "speed", speed });
  }

  /** Plays and ramps beta. Null stops the ramp, and so does setting beta. */
  anneal(anneal: Anneal | null, edit?: number): Promise<Reply> {
    return this.queue.push({ type: "anneal", anneal, edit });
  }

  /**
   * Begins a stroke that adds or removes particles; one undo takes all of it back.
   * Call the result with each point, in sites. Points are joined, and wrap round the edges.
   */
  stroke(add: boolean, radius: number): (x: number, y: number) => Promise<Reply> {
    const stroke = ++this.strokes;
    let last: number[] = [];
    return (x, y) => {
      const points = [...last, x, y];
      last = [x, y];
      return this.queue.push({ type: "brush", stroke, add, radius, points });
    };
  }

  undo(): Promise<Reply> {
    return this.queue.push({ type: "undo" });
  }

  redo(): Promise<Reply> {
    return this.queue.push({ type: "redo" });
  }

  /** Starts CGMC beside the run, from the lattice on screen, or stops it. */
  setTwin(twin: boolean): Promise<Reply> {
    return this.queue.push({ type: "twin", twin });
  }

  /** Loads a "lattice" (a state, an array or a picture), the CSV of a "potential", or "any" of them. */
  async upload(kind: Upload, file: File): Promise<Reply> {
    const refuse = (message: string) => ({ seq: this.seq, refusals: [{ name: "", message }] });
    if (file.size > this.maxUpload) {
      const megabytes = (bytes: number) => `${(bytes / 2 ** 20).toFixed(1)} MB`;
      const limit = megabytes(this.maxUpload);
      return refuse(`${file.name} is ${megabytes(file.size)}; this server takes up to ${limit}.`);
    }
    const bytes = await file.arrayBuffer().catch(() => undefined);
    if (!bytes) return refuse(`${file.name} cannot be read.`);
    return this.queue.push({ type: "upload", kind, name: file.name }, new Uint8Array(bytes));
  }

  /** Fetches the whole state, or the twin's, as .npz. `file` is null when there are refusals. */
  async exportState(twin = false): Promise<Reply & { file: Blob | null }> {
    const { payload, ...reply } = await this.queue.push({ type: "export", twin });
    return { ...reply, file: reply.refusals.length > 0 ? null : new Blob([payload]) };
  }

  /** Opens the room that belongs to `secret`, or with "" closes it. */
  async present(secret: string): Promise<Reply> {
    const reply = await this.queue.push({ type: "present", secret });
    if (reply.refusals.length === 0) {
      this.tab.secret = secret || undefined;
      this.roleChanged();
      if (secret) this.emit("presenting", undefined);
    }
    return reply;
  }

  /** Asks something of the room, as its presenter or a student. */
  inRoom(command: RoomCommand): Promise<Reply> {
    return this.queue.push(command);
  }

  /** Passes JSON on to the followers, if the page is connected. It answers false if that is too long. */
  show(part: Part, json: string): boolean {
    const payload = new TextEncoder().encode(json);
    const fits = payload.length <= Math.min(MAX_SCENE_BYTES, this.maxUpload);
    if (fits && this.status.kind === "live") this.connection.send({ type: "show", part }, payload);
    return fits;
  }

  /** Moves a student back to the room, or to a private run: a copy of what is on screen, unless `afresh`. */
  workAlone(copy: boolean, afresh = false): void {
    this.tab = { copy, held: afresh ? undefined : this.tab.held };
    this.queue.refuseAll("The run was left before this took effect.");
    this.reconnect();
    this.roleChanged();
  }

  /** Stores the run now, instead of within a second. */
  save(): void {
    this.store?.saveNow();
  }

  /** Takes a student out of the room. What is on screen goes on as the tab's own run. */
  leaveRoom(): void {
    const { key, held, copy } = this.tab;
    this.room = this.classroom = this.classState = undefined;
    this.tab = copy ? { key, held } : { held };
    this.store?.leaveRoom();
    this.reconnect();
    this.roleChanged();
  }
}
