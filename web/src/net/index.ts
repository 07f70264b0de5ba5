// The browser's side of docs/protocol.md.

export type { SessionOptions } from "./channel";
export { decodePicture, type Picture } from "./codec";
export { type Job, type Outcome, startJob } from "./job";
export type { Start, Upload } from "./queue";
export * from "./room";
export { selectRun } from "./select";
export { Session } from "./session";
export * from "./types";
