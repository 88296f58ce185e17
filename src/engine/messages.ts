/**
 * The messages between the Python package and its engine. A message is the length of a JSON text as four little-endian
 * bytes, that text, and then binary blocks. The text holds a `value` and the blocks' `sizes`. Within the value,
 * `{ "$block": n }` stands for the bytes of block n, and with a `shape` it stands for an array of float64.
 */

import { once } from "node:events";

export class NumberArray {
  constructor(
    readonly values: Float64Array,
    readonly shape: readonly number[],
  ) {}
}

/** Returns the next `size` bytes of standard input, in a buffer of their own. */
async function readBytes(size: number): Promise<Uint8Array<ArrayBuffer>> {
  const bytes = new Uint8Array(size);
  for (let done = 0; done < size;) {
    const chunk = process.stdin.read(Math.min(size - done, process.stdin.readableLength)) as Buffer | null;
    if (chunk) bytes.set(chunk, done);
    // When Python closes the pipe, nothing is left to wait for, and the process ends.
    else await once(process.stdin, "readable");
    done += chunk?.length ?? 0;
  }
  return bytes;
}

export async function readMessage(): Promise<unknown> {
  const length = new DataView((await readBytes(4)).buffer).getUint32(0, true);
  const text = new TextDecoder().decode(await readBytes(length));
  const blocks: Uint8Array<ArrayBuffer>[] = [];
  for (const size of (JSON.parse(text) as { sizes: number[] }).sizes) blocks.push(await readBytes(size));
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
    process.stdout.write(bytes);
}
