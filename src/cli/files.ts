import { createReadStream, createWriteStream, rmSync } from "node:fs";
import { realpath, rename, stat } from "node:fs/promises";
import { pipeline } from "node:stream/promises";
import { setImmediate } from "node:timers/promises";
import type { Request } from "../formats/import/choices.ts";
import { interpret, unpack } from "../formats/import/interpret.ts";
import type { PointSets } from "../formats/import/point-sets.ts";
import { readProblem } from "../formats/problem-file.ts";
import { checkFileSize } from "../formats/text/decode.ts";
import { InputError, messageOf } from "../problem/input-error.ts";
import type { Problem } from "../problem/problem.ts";
import { printNotes, showProgress, showShare } from "./command.ts";

/** Reads a file, or standard input for `-`, and names it in any error that `parse` throws. */
export async function readInput<Parsed>(
  path: string,
  parse: (bytes: Uint8Array) => Parsed | Promise<Parsed>,
): Promise<Parsed> {
  try {
    if (path !== "-") checkFileSize((await stat(path)).size);
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of path === "-" ? process.stdin : createReadStream(path)) {
      chunks.push(chunk as Buffer);
      checkFileSize((size += (chunk as Buffer).length));
    }
    return await parse(Buffer.concat(chunks));
  } catch (error) {
    throw explainFileError(path === "-" ? "standard input" : path, error);
  }
}

export async function loadProblem(path: string): Promise<Problem> {
  const { problem, notes } = await readInput(path, async (bytes) =>
    readProblem(await unpack(bytes), { fileName: path, onProgress: showShare }),
  );
  printNotes(notes);
  return problem;
}

/** The points in a file, whose notes are printed. `remedy` is for a file that holds something else. */
export function loadPoints(path: string, request: Request, remedy: string): Promise<PointSets> {
  return readInput(path, async (bytes) => {
    const { contents, notes } = interpret(await unpack(bytes), { ...request, fileName: path });
    if (contents.kind !== "points") throw new InputError([], "holds no points", remedy);
    printNotes(notes);
    return contents;
  });
}

type Chunks = AsyncIterable<string | Uint8Array>;

/** Lets the event loop turn between chunks, so that Ctrl-C and a closed pipe are noticed during long work. */
async function* withPauses(chunks: Iterable<string | Uint8Array>): Chunks {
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
  const chunks = withPauses(source);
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

const EXPLANATIONS: Record<string, string> = {
  ENOENT: "There is no such file or folder. Check the path.",
  ENOTDIR: "Part of this path is not a folder. Check the path.",
  EEXIST: "This is a file. Name a folder.",
  EISDIR: "This is a folder. Name a file.",
  EACCES: "Permission is denied. Choose another place or change its permissions.",
  ENOSPC: "The disk is full. Free some space and try again.",
};

export function explainFileError(name: string, error: unknown): Error {
  const explanation = EXPLANATIONS[(error as NodeJS.ErrnoException).code ?? ""] ?? messageOf(error);
  return new Error(`${name}: ${explanation}`, { cause: error });
}
