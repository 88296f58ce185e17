import { createWriteStream, rmSync } from "node:fs";
import { realpath, rename, stat } from "node:fs/promises";
import { pipeline } from "node:stream/promises";
import { setImmediate } from "node:timers/promises";
import { showProgress } from "./command.ts";
import { explainFileError } from "./file-error.ts";

type Chunks = AsyncIterable<string | Uint8Array>;

/** Lets the event loop turn between chunks, so that Ctrl-C and a closed pipe are noticed during long work. */
async function* breathing(chunks: Iterable<string | Uint8Array>): Chunks {
  for (const chunk of chunks) {
    if (chunk.length > 0) {
      if (process.stdout.isTTY) showProgress();
      yield chunk;
    }
    await setImmediate();
  }
  showProgress();
}

/** Streams to standard output, or to a file that appears whole or not at all. */
export async function writeOutput(path: string | undefined, source: Iterable<string | Uint8Array>): Promise<void> {
  const chunks = breathing(source);
  if (path === undefined || path === "-") return pipeline(chunks, process.stdout, { end: false });
  try {
    const existing = await stat(path).catch(() => undefined);
    // A pipe or a device cannot be replaced by renaming.
    if (existing && !existing.isFile()) await pipeline(chunks, createWriteStream(path));
    else await replaceFile(existing ? await realpath(path) : path, chunks, existing?.mode);
  } catch (error) {
    throw (error as NodeJS.ErrnoException).syscall ? explainFileError(path, error) : error;
  }
}

async function replaceFile(path: string, chunks: Chunks, mode?: number): Promise<void> {
  const draft = `${path}.${process.pid}.part`;
  const discard = (): void => rmSync(draft, { force: true });
  const interrupt = (signal: NodeJS.Signals): void => {
    discard();
    process.kill(process.pid, signal);
  };
  process.once("SIGINT", interrupt).once("SIGTERM", interrupt);
  try {
    await pipeline(chunks, createWriteStream(draft, { mode }));
    await rename(draft, path);
  } finally {
    process.off("SIGINT", interrupt).off("SIGTERM", interrupt);
    discard();
  }
}
