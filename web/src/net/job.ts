// A long computation on the server, with partial results on the way.

import { type Bytes, encode, socketURL } from "./codec";
import { SILENCE_MS } from "./connection";
import { PartJoiner } from "./parts";

export type Outcome<Result> =
  | { kind: "done"; result: Result }
  /** `name` is the parameter or option at fault, or "". */
  | { kind: "refused"; name: string; message: string }
  | { kind: "lost"; message: string }
  | { kind: "cancelled" };

export interface Job<Result> {
  /** Never rejects. */
  outcome: Promise<Outcome<Result>>;
  cancel(): void;
}

/** Starts the named job. Only the newest partial result is sent, so each must be complete. */
export function startJob<Progress, Result = Progress>(
  name: string,
  options: object,
  onPartial: (partial: Progress) => void,
  payload?: Bytes,
): Job<Result> {
  const socket = new WebSocket(socketURL("job"));
  const listening = new AbortController();
  const { signal } = listening;
  const send = (message: object, bytes?: Bytes) => socket.send(encode(message, bytes));
  const view = () => {
    if (socket.readyState === WebSocket.OPEN) send({ type: "view", hidden: document.hidden });
  };
  let settle: (outcome: Outcome<Result>) => void;
  const outcome = new Promise<Outcome<Result>>((resolve) => {
    settle = resolve;
  });
  const finish = (how: Outcome<Result>) => {
    listening.abort();
    clearTimeout(silence);
    // Closing a socket that is still connecting would log an error.
    if (socket.readyState === WebSocket.CONNECTING) socket.onopen = () => socket.close();
    else socket.close();
    settle(how);
  };
  const parts = new PartJoiner(() => send({ type: "beat" }));
  const receive = ({ data }: MessageEvent<string | ArrayBuffer>) => {
    clearTimeout(silence);
    silence = setTimeout(lost, SILENCE_MS);
    const whole = parts.add(data);
    if (typeof whole !== "string") return;
    const message = JSON.parse(whole);
    if (message.type === "partial") {
      send({ type: "ack" });
      onPartial(message.result);
    } else if (message.type === "beat") {
      send(message);
    } else if (message.type === "done") {
      finish({ kind: "done", result: message.result });
    } else if (message.type === "error") {
      finish({ kind: "refused", name: message.name ?? "", message: message.message });
    }
  };
  const lost = () => finish({ kind: "lost", message: "The connection to the server was lost." });
  let silence = setTimeout(lost, SILENCE_MS);
  socket.binaryType = "arraybuffer";
  socket.onopen = () => {
    send({ type: "start", version: 1, parts: true, name, options }, payload);
    view();
  };
  socket.addEventListener("message", receive, { signal });
  socket.addEventListener("close", lost, { signal });
  document.addEventListener("visibilitychange", view, { signal });
  addEventListener("pagehide", lost, { signal });
  return { outcome, cancel: () => finish({ kind: "cancelled" }) };
}
