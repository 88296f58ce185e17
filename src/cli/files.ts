import { constants, createReadStream, createWriteStream, rmSync } from "node:fs";
import { access, realpath, rename, stat } from "node:fs/promises";
import { basename, dirname } from "node:path";
import { pipeline } from "node:stream/promises";
import { setImmediate } from "node:timers/promises";
import type { Request } from "../formats/import/choices.ts";
import { readPoints, unpack } from "../formats/import/interpret.ts";
import type { PointSets } from "../formats/import/point-sets.ts";
import { readProblem } from "../formats/problem-file.ts";
import { checkFileSize } from "../formats/text/decode.ts";
import { messageOf } from "../problem/input-error.ts";
import type { Problem } from "../problem/problem.ts";
import { printNotes } from "./command.ts";
import { holdProgress, showProgress, showShare, whileIdle } from "./progress.ts";

async function bytesOf(stream: AsyncIterable<Buffer>): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stream) {
    chunks.push(chunk);
    checkFileSize((size += chunk.length));
  }
  return Buffer.concat(chunks);
}

/** Reads a file, or standard input for `-`, and names it in any error that `parse` throws. */
export async function readInput<Parsed>(
  path: string,
  parse: (bytes: Uint8Array) => Parsed | Promise<Parsed>,
): Promise<Parsed> {
  try {
    const file = path === "-" ? undefined : await stat(path);
    if (file) checkFileSize(file.size);
    const read = (): Promise<Buffer> => bytesOf(file ? createReadStream(path) : process.stdin);
    showProgress(`reading ${file ? basename(path) : "standard input"}`);
    const parsed = await parse(await (file?.isFile() ? read() : whileIdle(read)));
    showProgress("");
    return parsed;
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
export function loadPoints(path: string, request: Request, remedy: string, print = printNotes): Promise<PointSets> {
  return readInput(path, async (bytes) => {
    const { points, notes } = readPoints(await unpack(bytes), { ...request, fileName: path }, remedy);
    print(notes);
    return points;
  });
}

type Chunk = string | Uint8Array;
type Chunks = Iterable<Chunk> | AsyncIterable<Chunk>;

/** Lets the event loop turn between chunks, so that Ctrl-C and a closed pipe are noticed during long work. */
async function* withPauses(chunks: Chunks): AsyncGenerator<Chunk> {
  for await (const chunk of chunks) {
    if (chunk.length > 0) yield chunk;
    await setImmediate();
  }
}

/** Shows no progress while a chunk waits for its reader, which may be a pager on the same terminal. */
async function* clearOfProgress(chunks: Chunks): AsyncGenerator<Chunk> {
  for await (const chunk of chunks) {
    const release = holdProgress(process.stdout.isTTY);
    try {
      yield chunk;
    } finally {
      release();
    }
  }
}

/**
 * Streams to standard output, or to a file that appears whole or not at all. After the file's first bytes, Ctrl-C is
 * noticed only between chunks. So `source` must finish any long computation before its first chunk, or run it in other
 * threads.
 */
export async function writeOutput(path: string | undefined, source: Chunks): Promise<void> {
  const chunks = withPauses(source);
  if (path === undefined || path === "-") return pipeline(clearOfProgress(chunks), process.stdout, { end: false });
  try {
    const existing = await stat(path).catch(() => undefined);
    // A pipe or a device cannot be replaced by renaming.
    if (existing && !existing.isFile()) await pipeline(chunks, createWriteStream(path));
    else await replaceFile(existing ? await realpath(path) : path, chunks, existing?.mode);
  } catch (error) {
    throw (error as NodeJS.ErrnoException).syscall ? explainFileError(path, error) : error;
  } finally {
    // If the source was not read to its end, this call stops the source's threads.
    await chunks.return(undefined);
  }
}

/** Ctrl-C, a request to end, a closed terminal, and Ctrl-\ or, on Windows, Ctrl-Break. */
const ENDING_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT", "SIGBREAK"] as const;

async function replaceFile(path: string, chunks: AsyncGenerator<Chunk>, mode?: number): Promise<void> {
  await access(dirname(path), constants.W_OK);
  // Wait for the first chunk before installing signal handlers. Until then there is no temporary file to remove, and a
  // signal can end the process at once.
  const first = await chunks.next();
  const draft = `${path}.${process.pid}.part`;
  const discard = (): void => rmSync(draft, { force: true });
  const interrupt = (signal: NodeJS.Signals): void => {
    discard();
    process.kill(process.pid, signal);
  };
  for (const signal of ENDING_SIGNALS) process.once(signal, interrupt);
  try {
    const file = createWriteStream(draft, { mode });
    if (!first.done) file.write(first.value);
    await pipeline(chunks, file);
    await rename(draft, path);
  } finally {
    for (const signal of ENDING_SIGNALS) process.off(signal, interrupt);
    discard();
  }
}

const EXPLANATIONS: Record<string, string> = {
  ENOENT: "There is no such file or folder. Check the path.",
  ENOTDIR: "Part of this path is not a folder. Check the path.",
  EEXIST: "This path is a file, but a folder is needed. Give the path of a folder.",
  EISDIR: "This path is a folder, but a file is needed. Give the path of a file.",
  EACCES: "Permission is denied. Choose another place or change its permissions.",
  ENOSPC: "The disk is full. Free some space and try again.",
};

export function explainFileError(name: string, error: unknown): Error {
  const explanation = EXPLANATIONS[(error as NodeJS.ErrnoException).code ?? ""] ?? messageOf(error);
  return new Error(`${name}: ${explanation}`, { cause: error });
}
