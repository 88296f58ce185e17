/**
 * The messages between the Python package and its engine. A message is the length of a JSON text as four little-endian
 * bytes, that text, and then binary blocks. The text holds a `value` and the blocks' `sizes`. Within the value,
 * `{ "$block": n }` stands for the bytes of block n, and with a `shape` it stands for an array of float64.
 */

import { readSync, writeSync } from "node:fs";

export class NumberArray {
  constructor(
    readonly values: Float64Array,
    readonly shape: readonly number[],
  ) {}
}

const STANDARD_INPUT = 0;
const STANDARD_OUTPUT = 1;

/** The engine's work is over when Python closes the pipe. */
function readBytes(size: number): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(size);
  for (let done = 0; done < size;) {
    const count = readSync(STANDARD_INPUT, bytes, done, size - done, null);
    if (count === 0) process.exit();
    done += count;
  }
  return bytes;
}

export function readMessage(): unknown {
  const length = new DataView(readBytes(4).buffer).getUint32(0, true);
  const text = new TextDecoder().decode(readBytes(length));
  const blocks = (JSON.parse(text) as { sizes: number[] }).sizes.map(readBytes);
  const withBlocks = (_: string, value: { $block?: number; shape?: number[] } | null): unknown => {
    if (value?.$block === undefined) return value;
    const block = blocks[value.$block];
    return value.shape ? new NumberArray(new Float64Array(block.buffer), value.shape) : block;
  };
  return (JSON.parse(text, withBlocks) as { value: unknown }).value;
}

export function writeMessage(message: unknown): void {
  const blocks: Uint8Array[] = [];
  const blockOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView): number =>
    blocks.push(new Uint8Array(buffer, byteOffset, byteLength)) - 1;
  const value = JSON.stringify(message, (_, part: unknown) => {
    if (part instanceof NumberArray) return { $block: blockOf(part.values), shape: part.shape };
    return part instanceof Uint8Array ? { $block: blockOf(part) } : part;
  });
  const text = new TextEncoder().encode(`{"value":${value},"sizes":[${blocks.map(({ length }) => length)}]}`);
  for (const bytes of [new Uint8Array(Uint32Array.of(text.length).buffer), text, ...blocks])
    for (let done = 0; done < bytes.length;) done += writeSync(STANDARD_OUTPUT, bytes, done);
}
