import { create } from "zustand";
import type { Contents } from "../../formats/import/contents.ts";
import type { Interpretation } from "../../formats/import/interpret.ts";
import type { CovarianceType } from "../../formats/import/mixtures.ts";
import { checkFileSize } from "../../formats/text/decode.ts";
import { askFileWorker } from "../files/file-worker.ts";
import { notify, reportingFailure } from "../state/notices.ts";
import { openProblem } from "../state/open-problem.ts";
import { openDialog, useShell } from "../state/shell.ts";
import { openShared } from "../visits/address.ts";
import { openStep } from "../visits/lesson-navigation.ts";

export interface PendingImport {
  readonly name: string;
  readonly input: Uint8Array | string;
  /** Null until the user has said which of two readings is meant. */
  readonly interpretation: (Interpretation & { readonly contents: Contents }) | null;
}

/** What the import dialog is showing. */
export const useImports = create<{ pending?: PendingImport }>(() => ({}));

/** A problem file opens at once. Anything else is previewed first, and nothing changes until the user agrees. */
export function importFile(name: string, source: File | Uint8Array | string, type?: CovarianceType): Promise<void> {
  return reportingFailure("file", `${name} was not opened. Your work is unchanged.`, async () => {
    if (source instanceof File) checkFileSize(source.size);
    const input = source instanceof File ? new Uint8Array(await source.arrayBuffer()) : source;
    const interpretation = await askFileWorker((files) => files.interpret(input, type));
    const { contents, notes = [] } = interpretation ?? {};
    if (contents?.kind === "lesson") openStep({ lesson: contents.lesson }, 0);
    else if (contents?.kind === "shared") await openShared(contents.shared);
    else if (contents?.kind === "problem" && contents.native)
      openProblem((await askFileWorker((files) => files.assemble(contents))).problem);
    else {
      useImports.setState({
        pending: { name, input, interpretation: interpretation && contents ? { ...interpretation, contents } : null },
      });
      return openDialog("import");
    }
    if (notes.length > 0) notify({ topic: "file", kind: "info", title: `Opened ${name}.`, lines: notes });
  });
}

export const openFile = (file: File): Promise<void> => importFile(file.name, file);

/** In the lab and outside a field, a paste is an import. */
export function listenForPastes(): void {
  addEventListener("paste", ({ target, clipboardData }) => {
    const inField = target instanceof Element && target.closest("input, textarea, dialog, .matrix-field");
    if (!clipboardData || inField || useShell.getState().page !== "lab") return;
    const [file, text] = [clipboardData.files.item(0), clipboardData.getData("text/plain")];
    // A spreadsheet offers a picture of its cells as well as their text.
    if (text) void importFile("The pasted text", text);
    else if (file) void openFile(file);
  });
}
