// What a room adds to a session. docs/protocol.md describes each message.

import type { Picture } from "./codec";
import type { Values } from "./types";

export type Page = "explore" | "compare" | "hysteresis" | "learn";

/** A "follower" watches a room and controls nothing; a "copy" is a student who works alone. */
export type Role = "owner" | "presenter" | "follower" | "copy";

export interface Classroom {
  room: string;
  /** The address for students; "" when the server can be reached from this machine only. */
  link: string;
  /** All students, of whom `alone` work on their own. */
  followers: number;
  alone: number;
  /** False while the presenter has not opened the room, or has closed it. */
  open: boolean;
}

export type Phase = "open" | "closed" | "revealed";

/** The position of each browser's choice, under a key that does not identify the browser. */
export type Ballots = Record<string, number>;

export interface Poll {
  id: string;
  /** A step of a lesson, as in "wavelength/2". */
  question: string;
  phase: Phase;
  /** For the presenter only. */
  ballots?: Ballots;
  /** For a student: their own choice, and once revealed the votes for each choice. */
  mine?: number;
  counts?: number[];
}

/** The end of a short run at one point of the phase map. */
export interface Thumbnail {
  coverage: number;
  beta: number;
  pattern: string;
  picture: Picture;
}

/** What the room is doing, as far as this page may know it. */
export interface ClassState {
  /** The presenter's page; "" while the room is closed. */
  page: Page | "";
  /** When the presenter last brought everyone back, in the server's milliseconds, or 0. */
  recalled: number;
  poll?: Poll;
  /** The run that a student has been dealt, and how many they have handed in. */
  point?: { values: Values; sweeps: number; submitted: number };
  /** The pictures that are new to the presenter. */
  results?: { id: string; thumbnails: Thumbnail[] };
}

/** What a presenter's page passes on: its content, and the short news of zoom and pointer. */
export type Part = "scene" | "view";

export type RoomCommand =
  | { type: "recall" | "submit" }
  | ({ type: "poll"; choices: number } & Poll)
  | { type: "vote"; id: string; choice: number }
  | { type: "deal"; id: string; values?: Values; coverages?: number[]; betas?: number[]; done?: number[] };

export interface RoomEvents {
  role: Role;
  classroom: Classroom;
  class: ClassState;
  /** This page has opened the room or got it back. The server may have lost all that it was told. */
  presenting: undefined;
  /** As the presenter's page of the same kind sent them. */
  scene: unknown;
  view: unknown;
}
