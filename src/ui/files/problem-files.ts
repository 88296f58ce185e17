import { flatForm } from "../../problem/export/flat.ts";
import { formatJson } from "../../problem/file/format-json.ts";
import { notify } from "../state/notices.ts";
import { currentProblem } from "../state/work.ts";
import { askClerk } from "./clerk.ts";
import { download, fileName } from "./download.ts";

export function exportFlat(): void {
  const { text, warnings } = flatForm(currentProblem());
  download(fileName("-flat.json"), text, "application/json");
  if (warnings.length > 0)
    notify({ topic: "export", kind: "info", title: "The flat form cannot hold all of this problem.", lines: warnings });
}

export async function exportProblem(): Promise<void> {
  const problem = currentProblem();
  // Export is the way out when all else fails, so without a worker it gives up only the order of the keys.
  const text = await askClerk((clerk) => clerk.writeProblem(problem)).catch(() => formatJson(problem));
  download(fileName(".json"), text, "application/json");
}
