// A long message comes in parts, so that both ends can tell a slow link from a dead one.

import { joinBytes } from "./codec";

const prefix = '{"type":"part"';
const beatIntervalMs = 5000;
const text = (bytes: Uint8Array) => new TextDecoder().decode(bytes);

/** Joins the parts of one socket's messages. */
export class PartJoiner {
  private parts: Uint8Array[] = [];
  private lastBeat = performance.now();

  /** `beat` tells the server that the page is there: its own beats wait behind the parts. */
  constructor(private readonly beat: () => void) {}

  /** Gives the message that this data is or completes, if any. */
  add(data: string | ArrayBuffer): string | ArrayBuffer | undefined {
    if (typeof data === "string") return data;
    const bytes = new Uint8Array(data);
    if (text(bytes.subarray(0, prefix.length)) !== prefix) return data;
    if (performance.now() - this.lastBeat >= beatIntervalMs) {
      this.lastBeat = performance.now();
      this.beat();
    }
    const end = bytes.indexOf(10);
    const { last, binary } = JSON.parse(text(bytes.subarray(0, end)));
    this.parts.push(bytes.subarray(end + 1));
    if (!last) return undefined;
    const whole = joinBytes(this.parts.splice(0));
    return binary ? whole.buffer : text(whole);
  }
}
