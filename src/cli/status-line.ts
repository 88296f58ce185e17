/**
 * The last line of a terminal, as the main thread and the progress thread share it. One may write to standard error only
 * while it holds the lock, so that a note never runs into the progress.
 */

import { writeSync } from "node:fs";

const LOCK = 0;
const LENGTH = 1;
const STANDARD_ERROR = 2;
/** In milliseconds. A write that takes longer is stuck, and is no reason to hold up the work. */
const PATIENCE = 1000;

export class StatusLine {
  readonly buffer: SharedArrayBuffer;
  /** The lock, and the length of the text that is on the line. */
  private readonly cells: Int32Array;

  constructor(buffer = new SharedArrayBuffer(8)) {
    this.buffer = buffer;
    this.cells = new Int32Array(buffer);
  }

  tryLock(): boolean {
    return Atomics.compareExchange(this.cells, LOCK, 0, 1) === 0;
  }

  lock(): void {
    while (!this.tryLock()) if (Atomics.wait(this.cells, LOCK, 1, PATIENCE) === "timed-out") return;
  }

  unlock(): void {
    Atomics.store(this.cells, LOCK, 0);
    Atomics.notify(this.cells, LOCK);
  }

  /** Spaces cover the earlier text, because an escape code written this way would not work on every Windows console. */
  rewrite(text: string): void {
    write(`\r${text.padEnd(Atomics.exchange(this.cells, LENGTH, text.length))}`);
  }

  erase(): void {
    const length = Atomics.exchange(this.cells, LENGTH, 0);
    if (length > 0) write(`\r${" ".repeat(length)}\r`);
  }

  /** For a log, in which nothing can be rewritten. */
  append(text: string): void {
    write(`${text}\n`);
  }
}

/** A worker's `process.stderr` goes through the main thread, which is busy. */
function write(text: string): void {
  try {
    writeSync(STANDARD_ERROR, text);
  } catch {
    // A full or closed stream loses only the progress.
  }
}
