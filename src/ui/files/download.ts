import { flatForm } from "../../formats/export/flat.ts";
import { formatJson } from "../../formats/text/format-json.ts";
import { SHARED_FORMAT, type Shared } from "../../teaching/lesson.ts";
import { isCancellation } from "../../workers/worker-handle.ts";
import { currentProblem } from "../state/document.ts";
import { notify } from "../state/notices.ts";
import { asJob } from "../state/jobs.ts";
import { askFileWorker } from "./file-worker.ts";

/**
 * A file name made of the name's letters and digits, in any script, and nothing that a file system or shell could
 * misread.
 */
export function fileName(extension: string, name = currentProblem().name ?? ""): string {
  const words = name.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ["problem"];
  return `${[...words.join("-")].slice(0, 60).join("")}${extension}`;
}

export function download(name: string, contents: Blob | string, type = "text/plain"): void {
  const url = URL.createObjectURL(typeof contents === "string" ? new Blob([contents], { type }) : contents);
  Object.assign(document.createElement("a"), { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}

export function exportFlat(): void {
  const { text, warnings } = flatForm(currentProblem());
  download(fileName("-flat.json"), text, "application/json");
  if (warnings.length > 0)
    notify({ topic: "export", kind: "info", title: "The flat form cannot hold all of this problem.", lines: warnings });
}

export async function exportProblem(): Promise<void> {
  const [problem, name] = [currentProblem(), fileName(".json")];
  try {
    download(name, await asJob(`Writing ${name}`, () => askFileWorker((files) => files.writeProblem(problem))));
  } catch (error) {
    // Export must work when all else has failed. Without a worker, only the order of the keys may differ.
    if (!isCancellation(error)) download(name, formatJson(problem), "application/json");
  }
}

/** Saves all that a link would hold, for when the link is too long to send. */
export function saveShared(name: string, shared: Shared): void {
  download(name, formatJson({ format: SHARED_FORMAT, ...shared }), "application/json");
}
