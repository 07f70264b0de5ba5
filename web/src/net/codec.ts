// The bytes on the socket: a JSON header, and for some messages a payload after it.

import type { Frame, Lattice, Level } from "./types";

export type Bytes = Uint8Array<ArrayBuffer>;

export interface Message {
  header: { type: string };
  payload: Bytes;
}

/** A small lattice inside a JSON result. */
export interface Picture {
  dim: number;
  size: number;
  bits: string;
}

export type FrameHeader = Omit<Frame, "sites" | "levels" | "twin"> & {
  cells: number[];
  delta: boolean;
  twin?: boolean;
};

export function socketURL(path: string): string {
  return new URL(path, location.href).href.replace(/^http/, "ws");
}

export function encode(header: object, payload?: Bytes): string | Bytes {
  const text = JSON.stringify(header);
  return payload ? joinBytes([new TextEncoder().encode(`${text}\n`), payload]) : text;
}

export async function decode(data: string | ArrayBuffer): Promise<Message> {
  if (typeof data === "string") return { header: JSON.parse(data), payload: new Uint8Array() };
  const bytes = new Uint8Array(data);
  const end = bytes.indexOf(10);
  const header = JSON.parse(new TextDecoder().decode(bytes.subarray(0, end)));
  const payload = bytes.subarray(end + 1);
  // A reply carries a file, as it is.
  return { header, payload: header.type === "reply" ? payload : await inflate(payload) };
}

// Safari has DecompressionStream from version 16.4.
const fallback = "DecompressionStream" in globalThis ? undefined : import("./inflate");

async function inflate(packed: Bytes): Promise<Bytes> {
  if (fallback) return (await fallback).inflate(packed);
  const stream = new DecompressionStream("deflate");
  const writer = stream.writable.getWriter();
  // A fault in the data surfaces on the reading side.
  Promise.all([writer.write(packed), writer.close()]).catch(() => {});
  // A Response would gather the chunks too, but over several tasks, each of which may wait for the page to be drawn.
  const reader = stream.readable.getReader();
  const chunks: Uint8Array[] = [];
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) chunks.push(chunk.value);
  return joinBytes(chunks);
}

export function joinBytes(parts: Uint8Array[]): Bytes {
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

export function fromBase64(text: string): Bytes {
  return Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));
}

export function toBase64(bytes: Uint8Array): string {
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
}

function unpack(bits: Uint8Array, count: number): Uint8Array {
  // Four sites at a time: the product moves each of four bits to the bottom of a byte.
  const spread = (four: number) => (four * 0x204081) & 0x1010101;
  const words = new Uint32Array(2 * bits.length);
  for (let i = 0; i < bits.length; i++) {
    const byte = bits[i] ?? 0;
    words[2 * i] = spread(byte & 15);
    words[2 * i + 1] = spread(byte >> 4);
  }
  return new Uint8Array(words.buffer, 0, count);
}

export function decodePicture({ dim, size, bits }: Picture): Lattice {
  return { dim, size, sites: unpack(fromBase64(bits), size ** dim) };
}

/** Reads a frame, and leaves `body` whole for the next. `bits` is the fine lattice and any twin, still packed. */
export function decodeFrame(
  header: FrameHeader,
  body: Bytes,
  previous: Bytes,
): { frame: Frame; bits: Bytes } {
  const { dim, size } = header;
  if (header.delta) {
    for (let i = 0; i < body.length; i++) body[i] = (body[i] ?? 0) ^ (previous[i] ?? 0);
  }
  let at = Math.ceil(size ** dim / 8);
  const readLevel = (q = 1): Level => {
    const side = size / q;
    const Counts = q ** dim < 2 ** 8 ? Uint8Array : q ** dim < 2 ** 16 ? Uint16Array : Uint32Array;
    const start = at;
    at += side ** dim * Counts.BYTES_PER_ELEMENT;
    return { q, side, counts: new Counts(body.buffer.slice(start, at)) };
  };
  const twin = header.twin ? readLevel(header.cells[0]) : undefined;
  const bits = body.subarray(0, at);
  const levels = header.cells.map((q) => readLevel(q));
  return { frame: { ...header, sites: unpack(bits, size ** dim), levels, twin }, bits };
}
