import type { Remote } from "comlink";
import { formatJson } from "../../../formats/text/format-json.ts";
import { encodeProblem } from "../../../problem/decode.ts";
import { encodeShared } from "../../../teaching/lesson-problems.ts";
import { SHARED_FORMAT, type Shared } from "../../../teaching/lesson.ts";
import { isCancellation } from "../../../workers/worker-handle.ts";
import { currentProblem } from "../../foundation/state/document.ts";
import { asJob } from "../../foundation/state/jobs.ts";
import { notify, reportingFailure } from "../../foundation/state/notices.ts";
import { useShell } from "../../foundation/state/shell.ts";
import { askFileWorker } from "./file-worker.ts";
import type { FileWorker } from "./file.worker.ts";

/** The default name for downloaded files: the problem's name, or "paper" on the paper page. */
export const pageName = (): string => (useShell.getState().page === "paper" ? "paper" : (currentProblem().name ?? ""));

/**
 * Makes a safe file name. It keeps the letters and digits of `name`, in any script, and joins the words with hyphens,
 * so that no file system or shell can misread the result.
 */
export function fileName(extension: string, name = pageName()): string {
  const words = name.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ["problem"];
  return `${[...words.join("-")].slice(0, 60).join("")}${extension}`;
}

export function download(name: string, contents: Blob | string, type = "text/plain"): void {
  const url = URL.createObjectURL(typeof contents === "string" ? new Blob([contents], { type }) : contents);
  Object.assign(document.createElement("a"), { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}

/** Runs `write` in the file worker, as a job in the status line, because a large problem takes seconds to write. */
const written = <Result>(name: string, write: (files: Remote<FileWorker>) => Promise<Result>): Promise<Result> =>
  asJob(`Writing ${name}`, () => askFileWorker(write));

export function exportFlat(): void {
  const problem = currentProblem();
  const name = fileName("-flat.json");
  void reportingFailure("export", `${name} was not saved.`, async () => {
    const { file, warnings } = await written(name, (files) => files.writeFlat(problem));
    download(name, file);
    if (warnings.length > 0)
      notify({
        topic: "export",
        kind: "info",
        title: "The flat JSON format cannot represent all of this problem.",
        lines: warnings,
      });
  });
}

/**
 * Downloads the user's work. This must succeed even if the file worker fails, so it then writes the JSON on the main
 * thread. The two outputs differ at most in the order of their keys.
 */
async function saveWork(
  name: string,
  work: object,
  write: (files: Remote<FileWorker>) => Promise<Blob>,
): Promise<void> {
  try {
    download(name, await written(name, write));
  } catch (error) {
    if (!isCancellation(error)) download(name, formatJson(work), "application/json");
  }
}

export function exportProblem(): Promise<void> {
  const problem = currentProblem();
  return saveWork(fileName(".json"), encodeProblem(problem), (files) => files.writeProblem(problem));
}

/** Downloads a state file with the same contents as a share link, for use when the link is too long to send. */
export function saveShared(name: string, shared: Shared): void {
  const state = { format: SHARED_FORMAT, ...encodeShared(shared) };
  void saveWork(name, state, (files) => files.writeJson(state));
}
