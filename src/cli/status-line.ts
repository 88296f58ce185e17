/**
 * The terminal's last line, which the main thread and the progress thread share. A thread may write to standard error
 * only while it holds the lock, so that a note never runs into the progress text.
 */

import { writeSync } from "node:fs";

const LOCK = 0;
const LENGTH = 1;
const STANDARD_ERROR = 2;
/**
 * How many milliseconds to wait for the lock. A longer wait means that a write is stuck, and the work goes on without
 * the lock.
 */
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

  /** Prints a new line. This is for log files, where a line cannot be rewritten. */
  append(text: string): void {
    write(`${text}\n`);
  }
}

/** Writes to the file descriptor directly, because a worker's `process.stderr` passes through the busy main thread. */
function write(text: string): void {
  try {
    writeSync(STANDARD_ERROR, text);
  } catch {
    // A full or closed stream loses only the progress.
  }
}
