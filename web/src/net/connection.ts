// A websocket that reconnects by itself and delivers its messages in order.

import { type Bytes, decode, encode, type Message, socketURL } from "./codec";
import { PartJoiner } from "./parts";

/** The server sends a message at least every five seconds, so this long without one means a lost connection. */
export const SILENCE_MS = 15_000;
const LONGEST_WAIT_MS = 3000;

interface Handlers {
  opened(): void;
  message(message: Message): void;
  lost(): void;
}

export class Connection {
  private socket?: WebSocket;
  private timer?: number;
  private failures = 0;

  constructor(private readonly handlers: Handlers) {}

  /** Connects, in place of any present connection. */
  open(): void {
    this.close();
    const socket = new WebSocket(socketURL("ws"));
    const isCurrent = () => socket === this.socket;
    const parts = new PartJoiner(() => isCurrent() && this.send({ type: "beat" }));
    let handled = Promise.resolve();
    const enqueue = (task: () => unknown) => {
      handled = handled
        .then(async () => {
          if (isCurrent()) await task();
        })
        .catch(reportError);
    };
    this.socket = socket;
    socket.binaryType = "arraybuffer";
    socket.onopen = () => enqueue(() => this.handlers.opened());
    socket.onclose = () => enqueue(() => this.retry());
    socket.onmessage = ({ data }) => {
      if (isCurrent()) this.after(SILENCE_MS, () => this.retry());
      const whole = parts.add(data);
      if (whole === undefined) return;
      enqueue(async () => {
        const message = await decode(whole);
        if (isCurrent()) this.handlers.message(message);
      });
    };
    this.after(SILENCE_MS, () => this.retry());
  }

  close(): void {
    clearTimeout(this.timer);
    this.socket?.close();
    this.socket = undefined;
  }

  /** Call when the server has accepted the session, so that the next retry is a quick one. */
  resetBackoff(): void {
    this.failures = 0;
  }

  send(header: object, payload?: Bytes): void {
    if (this.socket?.readyState === WebSocket.OPEN) this.socket.send(encode(header, payload));
  }

  /** Gives up this connection, and opens another after a wait. */
  retry(): void {
    this.close();
    // The jitter keeps all the followers of a room from reconnecting at the same instant.
    const wait = Math.min(250 * 2 ** this.failures++, LONGEST_WAIT_MS) * (0.5 + Math.random() / 2);
    this.after(wait, () => this.open());
    this.handlers.lost();
  }

  private after(ms: number, action: () => void): void {
    clearTimeout(this.timer);
    this.timer = window.setTimeout(action, ms);
  }
}
