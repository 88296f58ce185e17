/**
 * Shows progress on standard error. A separate thread prints it, so that progress appears after a second even during
 * one long computation. A command only has to say what it is doing.
 */

import { Worker } from "node:worker_threads";
import type { ProgressMessage, ProgressSetup } from "./progress.worker.ts";
import { StatusLine } from "./status-line.ts";

/** The display is global state, because a process has only one standard error. */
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
    // If the system forbids new threads, the command runs without showing progress.
  }
}

export function stopProgress(): void {
  holdProgress(true);
  void display?.terminate();
  display = undefined;
}

/** Sets the text that says what the command is doing. */
export function showProgress(text: string): void {
  if (text !== shown) tell((shown = text));
}

export const showShare = (share: number, doing?: string): void =>
  showProgress(`${doing ? `${doing} ` : ""}${Math.floor(100 * share)}%`);

/**
 * Pauses the progress display, and returns a function that resumes it. With `erase`, it also clears the line for other
 * text.
 */
export function holdProgress(erase: boolean): () => void {
  if (holds++ === 0) line.lock();
  if (erase) line.erase();
  return () => {
    if (--holds === 0) line.unlock();
  };
}

/**
 * Hides progress while the command waits for input, and then restarts its timer. In a pipeline, only the busy command
 * shows progress.
 */
export async function whileIdle<Result>(wait: () => Promise<Result>): Promise<Result> {
  const release = holdProgress(true);
  try {
    return await wait();
  } finally {
    tell(Date.now());
    release();
  }
}

/** Prints a line on standard error, without running into the progress display. */
export function printLine(text: string): void {
  const release = holdProgress(true);
  console.error(text);
  release();
}
