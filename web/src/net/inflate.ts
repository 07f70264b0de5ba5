// Unpacks zlib data (RFC 1950 and 1951), for browsers without DecompressionStream. Only they load this file.

import type { Bytes } from "./codec";

/** Indexed by the next bits of the input. An entry is a symbol times 16, plus the length of its code. */
type Code = Uint16Array;

const endOfBlock = 256;
const codeLengthOrder = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

function damaged(): never {
  throw new Error("the compressed data is damaged");
}

/** The canonical Huffman code whose symbols have these lengths. */
function codeOf(lengths: number[]): Code {
  const longest = Math.max(...lengths);
  const table = new Uint16Array(1 << longest);
  let next = 0;
  for (let length = 1; length <= longest; length++, next *= 2) {
    for (let symbol = 0; symbol < lengths.length; symbol++) {
      if (lengths[symbol] !== length) continue;
      // Codes are sent from their highest bit, and all else from the lowest.
      let reversed = 0;
      for (let bit = 0; bit < length; bit++) reversed = (reversed << 1) | ((next >> bit) & 1);
      for (let i = reversed; i < table.length; i += 1 << length) table[i] = symbol * 16 + length;
      next++;
    }
  }
  return table;
}

class BitReader {
  private position = 0;

  constructor(private readonly bytes: Bytes) {}

  /** Reads up to 16 bits. */
  bits(count: number): number {
    const value = this.peek() & ((1 << count) - 1);
    this.position += count;
    return this.position > 8 * this.bytes.length ? damaged() : value;
  }

  symbol(code: Code): number {
    const entry = code[this.peek() & (code.length - 1)] || damaged();
    this.bits(entry & 15);
    return entry >> 4;
  }

  skipToByte(): void {
    this.bits(-this.position & 7);
  }

  private peek(): number {
    const { bytes, position } = this;
    const at = position >> 3;
    return ((bytes[at] ?? 0) | ((bytes[at + 1] ?? 0) << 8) | ((bytes[at + 2] ?? 0) << 16)) >> (position & 7);
  }
}

class Output {
  private bytes = new Uint8Array(1 << 14);
  private length = 0;

  push(byte: number): void {
    if (this.length === this.bytes.length) {
      const larger = new Uint8Array(2 * this.length);
      larger.set(this.bytes);
      this.bytes = larger;
    }
    this.bytes[this.length++] = byte;
  }

  repeat(count: number, distance: number): void {
    for (let i = 0; i < count; i++) this.push(this.bytes[this.length - distance] ?? damaged());
  }

  result(): Bytes {
    return this.bytes.slice(0, this.length);
  }
}

const fixedCodes: [Code, Code] = [
  codeOf(Array.from({ length: 288 }, (_, i) => (i < 144 || i >= 280 ? 8 : i < 256 ? 9 : 7))),
  codeOf(Array(30).fill(5)),
];

/** Reads the two codes that head a block: for bytes and lengths, and for distances. */
function readCodes(input: BitReader): [Code, Code] {
  const [literals, distances, given] = [input.bits(5) + 257, input.bits(5) + 1, input.bits(4) + 4];
  const codeLengths = Array(codeLengthOrder.length).fill(0);
  for (const symbol of codeLengthOrder.slice(0, given)) codeLengths[symbol] = input.bits(3);
  const code = codeOf(codeLengths);
  const lengths: number[] = [];
  while (lengths.length < literals + distances) {
    const symbol = input.symbol(code);
    if (symbol < 16) lengths.push(symbol);
    else if (symbol === 16) lengths.push(...Array(3 + input.bits(2)).fill(lengths.at(-1) ?? damaged()));
    else lengths.push(...Array(symbol === 17 ? 3 + input.bits(3) : 11 + input.bits(7)).fill(0));
  }
  return [codeOf(lengths.slice(0, literals)), codeOf(lengths.slice(literals))];
}

/** A length or distance, less its minimum. Each `group` of symbols takes one more extra bit than the last. */
function readOffset(input: BitReader, symbol: number, group: number): number {
  if (symbol < group) return symbol;
  const extra = Math.floor(symbol / group) - 1;
  return ((group + (symbol % group)) << extra) + input.bits(extra);
}

function readCodedBlock(input: BitReader, output: Output, [literals, distances]: [Code, Code]): void {
  for (let symbol = input.symbol(literals); symbol !== endOfBlock; symbol = input.symbol(literals)) {
    if (symbol < endOfBlock) {
      output.push(symbol);
    } else {
      const count = symbol === 285 ? 258 : 3 + readOffset(input, symbol - 257, 4);
      output.repeat(count, 1 + readOffset(input, input.symbol(distances), 2));
    }
  }
}

function readStoredBlock(input: BitReader, output: Output): void {
  input.skipToByte();
  const length = input.bits(16);
  if (input.bits(16) !== (length ^ 0xffff)) damaged();
  for (let i = 0; i < length; i++) output.push(input.bits(8));
}

/** The checksum at the end is not verified, since the socket delivers bytes intact. */
export function inflate(packed: Bytes): Bytes {
  const [input, output] = [new BitReader(packed), new Output()];
  if ((input.bits(16) & 15) !== 8) damaged();
  for (let last = 0; !last; ) {
    last = input.bits(1);
    const kind = input.bits(2);
    if (kind === 3) damaged();
    if (kind === 0) readStoredBlock(input, output);
    else readCodedBlock(input, output, kind === 1 ? fixedCodes : readCodes(input));
  }
  return output.result();
}
