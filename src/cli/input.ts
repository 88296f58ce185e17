import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { readProblem } from "../problem/file/problem-file.ts";
import { checkFileSize } from "../problem/file/text.ts";
import type { Problem } from "../problem/problem.ts";
import { printNotes } from "./command.ts";
import { explainFileError } from "./file-error.ts";

/** Reads a file, or standard input for `-`, and names it in any error that `parse` throws. */
export async function readInput<Parsed>(path: string, parse: (bytes: Uint8Array) => Parsed): Promise<Parsed> {
  try {
    if (path !== "-") checkFileSize((await stat(path)).size);
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of path === "-" ? process.stdin : createReadStream(path)) {
      chunks.push(chunk as Buffer);
      checkFileSize((size += (chunk as Buffer).length));
    }
    return parse(Buffer.concat(chunks));
  } catch (error) {
    throw explainFileError(path === "-" ? "standard input" : path, error);
  }
}

export async function loadProblem(path: string): Promise<Problem> {
  const { problem, notes } = await readInput(path, readProblem);
  printNotes(notes);
  return problem;
}
