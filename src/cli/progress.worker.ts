/** The thread that prints a command's progress and elapsed time. It keeps printing while the main thread is busy. */

import { parentPort, receiveMessageOnPort, workerData } from "node:worker_threads";
import { StatusLine } from "./status-line.ts";

export interface ProgressSetup {
  readonly name: string;
  /** The width of the terminal. Absent for a log. */
  readonly columns?: number;
  readonly line: SharedArrayBuffer;
  /** When the work began, as `Date.now` gives it. */
  readonly start: number;
}

/** A string is the new progress text. A number restarts the timer at that value of `Date.now`. */
export type ProgressMessage = string | number;

/** Progress first appears after QUIET seconds, and is refreshed every TICK seconds. */
const QUIET = 1;
const TICK = 0.1;
/** In a log, the gap between lines grows with the time that has passed. */
const gapAfter = (seconds: number): number => Math.min(Math.max(seconds / 2, 2), 30);

const setup = workerData as ProgressSetup;
const line = new StatusLine(setup.line);
let text = "";
let start = setup.start;
let due = QUIET;

function readMessages(): void {
  for (let next; parentPort && (next = receiveMessageOnPort(parentPort));) {
    const message = next.message as ProgressMessage;
    if (typeof message === "string") text = message;
    else [start, due] = [message, QUIET];
  }
}

function show(): void {
  const seconds = (Date.now() - start) / 1000;
  if (seconds < due) return;
  const status = `${setup.name}: ${text || "working"} (${Math.floor(seconds)} s)`;
  if (setup.columns === undefined) {
    line.append(status);
    due = seconds + gapAfter(seconds);
  } else {
    // A line that wrapped could not be rewritten.
    line.rewrite(status.slice(0, setup.columns - 1));
  }
}

setInterval(() => {
  const isFree = line.tryLock();
  readMessages();
  if (!isFree) return;
  show();
  line.unlock();
}, 1000 * TICK);
