import { formatJson } from "../../problem/file/format-json.ts";
import { checkFileSize } from "../../problem/file/text.ts";
import { openProblem } from "../state/lab-actions.ts";
import { notify, reportingFailure } from "../state/notices.ts";
import { currentProblem } from "../state/work.ts";
import { askClerk } from "./clerk.ts";
import { download, fileName } from "./download.ts";

export function openFile(file: File): Promise<void> {
  return reportingFailure("file", `${file.name} was not opened. Your work is unchanged.`, async () => {
    checkFileSize(file.size);
    const bytes = new Uint8Array(await file.arrayBuffer());
    const { problem, notes } = await askClerk((clerk) => clerk.readProblem(bytes));
    openProblem(problem);
    if (notes.length > 0) notify({ topic: "file", kind: "info", title: `Opened ${file.name}.`, lines: notes });
  });
}

export async function exportProblem(): Promise<void> {
  const problem = currentProblem();
  // Export is the way out when all else fails, so without a worker it gives up only the order of the keys.
  const text = await askClerk((clerk) => clerk.writeProblem(problem)).catch(() => formatJson(problem));
  download(fileName(".json"), text, "application/json");
}
