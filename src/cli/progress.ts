/**
 * Progress on standard error. A thread of its own shows it, so that every command gives a sign of life after a second,
 * even in the middle of one long computation. Commands only say what they are doing.
 */

import { Worker } from "node:worker_threads";
import type { ProgressMessage, ProgressSetup } from "./progress.worker.ts";
import { StatusLine } from "./status-line.ts";

/** A process has one standard error, and so one display. */
const line = new StatusLine();
let display: Worker | undefined;
let shown = "";
let holds = 0;

const tell = (message: ProgressMessage): void => display?.postMessage(message);

export function startProgress(name: string): void {
  const columns = process.stderr.isTTY ? process.stderr.columns || 80 : undefined;
  const workerData: ProgressSetup = { name, columns, line: line.buffer, start: performance.timeOrigin };
  try {
    display = new Worker(new URL("progress.worker.js", import.meta.url), { workerData });
    display.on("error", () => undefined).unref();
  } catch {
    // Where no thread may be started, the command still works.
  }
}

export function stopProgress(): void {
  holdProgress(true);
  void display?.terminate();
  display = undefined;
}

/** Replaces what the command says that it is doing. */
export function showProgress(text: string): void {
  if (text !== shown) tell((shown = text));
}

export const showShare = (share: number, doing?: string): void =>
  showProgress(`${doing ? `${doing} ` : ""}${Math.floor(100 * share)}%`);

/** Shows no progress until the function that it returns is called. With `erase`, it also clears the line for other text. */
export function holdProgress(erase: boolean): () => void {
  if (holds++ === 0) line.lock();
  if (erase) line.erase();
  return () => {
    if (--holds === 0) line.unlock();
  };
}

/** Waiting for input is not work. In a pipeline, the command that is at work has the line. */
export async function whileIdle<Result>(wait: () => Promise<Result>): Promise<Result> {
  const release = holdProgress(true);
  try {
    return await wait();
  } finally {
    tell(Date.now());
    release();
  }
}

/** A whole line on standard error. */
export function printLine(text: string): void {
  const release = holdProgress(true);
  console.error(text);
  release();
}
