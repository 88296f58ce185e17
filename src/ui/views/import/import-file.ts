import { create } from "zustand";
import type { DatedDocument } from "../../../formats/collection.ts";
import { newId } from "../../../formats/document.ts";
import type { ScheduleContents } from "../../../formats/import/contents.ts";
import type { Inspection } from "../../../formats/import/interpret.ts";
import type { Input } from "../../../formats/import/reader.ts";
import { checkFileSize } from "../../../formats/text/decode.ts";
import { dimensionOf, isOneIndependentLeg } from "../../../math/model.ts";
import { withoutDescription } from "../../../problem/decode.ts";
import { runsAsModel } from "../../../problem/diffusion.ts";
import { rename } from "../../../problem/edits/edit.ts";
import { counted } from "../../../problem/input-error.ts";
import { checkProtocolSize, isLarge } from "../../../problem/limits.ts";
import { currentProblem, edit } from "../../foundation/state/document.ts";
import { asJob } from "../../foundation/state/jobs.ts";
import { currentLesson } from "../../foundation/state/lesson.ts";
import { notify, reportingFailure } from "../../foundation/state/notices.ts";
import { closeDialog, isEmbedded, openDialog, useShell } from "../../foundation/state/shell.ts";
import { inspect } from "../../foundation/state/view.ts";
import { askFileWorker, askOwnFileWorker } from "../../services/files/file-worker.ts";
import { openStep } from "../../services/navigation/lesson-navigation.ts";
import { openShared } from "../../services/navigation/links.ts";
import { beginOpening, openProblem, prepareToOpen } from "../../services/navigation/open.ts";

export interface PendingImport {
  readonly name: string;
  readonly input: Input;
  /** What the file is found to hold before the user has chosen anything. */
  readonly inspection: Inspection;
  /** A unique id, which resets the dialog for each new import. */
  readonly id: string;
}

/** What the import dialog is showing. */
export const useImports = create<{ pending?: PendingImport }>(() => ({}));

/** A file with more bytes than this may be slow to read, so it gets its own worker, which the user can cancel. */
const LARGE_FILE = 1e6;

/** The lab's own files open at once. Anything else is previewed first, and nothing changes until the user agrees. */
export function importFile(name: string, source: File | Uint8Array | string): Promise<boolean> {
  const signal = beginOpening();
  return reportingFailure("file", `${name} was not opened. Your work is unchanged.`, async () => {
    if (source instanceof File) checkFileSize(source.size);
    const ask = (source instanceof File ? source.size : source.length) > LARGE_FILE ? askOwnFileWorker : askFileWorker;
    const { unpacked, inspection } = await asJob(`Opening ${name}`, (stop) =>
      ask(
        (files) => files.open(source, { fileName: name, inLab: true, isForModel: runsAsModel(currentProblem()) }),
        stop,
      ),
    );
    const { contents, notes = [] } = inspection.interpretation ?? {};
    if (contents?.kind === "collection") return addCollection(name, contents.documents, notes);
    signal.throwIfAborted();
    if (contents?.kind === "schedule") return applySchedule(name, contents, notes);
    // If the marking dialog asked the teacher to open their task, return to that dialog afterwards.
    const isForMarking = useShell.getState().dialog === "marking";
    if (contents?.kind === "lesson") await openStep({ lesson: contents.lesson }, 0);
    else if (contents?.kind === "shared") await openShared(contents.shared);
    else if (contents?.kind === "problem" && contents.native) {
      // A start that is a list of points cannot be solved with some settings. Open the problem anyway, because the
      // stage then offers to fit a mixture to the points.
      const awaitsFit = contents.problem.source.kind === "samples" && !isOneIndependentLeg(contents.problem);
      // A large problem is not checked by solving it here, which would double the wait. Drawing it reports any failure.
      const { problem } =
        awaitsFit || isLarge(contents.problem) ? contents : await askFileWorker((files) => files.assemble(contents));
      await prepareToOpen(problem);
      signal.throwIfAborted();
      openProblem(problem);
    } else {
      const input = unpacked ?? (source instanceof File ? new Uint8Array(await source.arrayBuffer()) : source);
      useImports.setState({ pending: { name, input, inspection, id: newId() } });
      return openDialog("import");
    }
    if (isForMarking) openDialog("marking");
    else closeDialog();
    if (notes.length > 0) notify({ topic: "file", kind: "info", title: `Opened ${name}.`, lines: notes });
  });
}

/**
 * Applies a noise schedule from a file. If a diffusion model is open outside a lesson, its schedule is replaced.
 * Otherwise a new diffusion model is opened, whose data is the open problem's target.
 */
async function applySchedule(
  name: string,
  { schedule, sampler }: ScheduleContents,
  notes: readonly string[],
): Promise<void> {
  const { setSchedule } = await import("../../../problem/schedules.ts");
  const data = currentProblem();
  checkProtocolSize(schedule.noises.length, dimensionOf(data));
  const toModel = setSchedule(schedule, sampler);
  if (runsAsModel(data) && !currentLesson()) edit(toModel);
  else openProblem(rename(`${data.name ?? "Data"}, as a diffusion model`)(toModel(withoutDescription(data))));
  inspect("model");
  closeDialog();
  const title = `The model now has the schedule of ${name}. The endings on the stage are the model's data.`;
  notify({ topic: "file", kind: "info", title, lines: notes });
}

async function addCollection(
  name: string,
  documents: readonly DatedDocument[],
  notes: readonly string[],
): Promise<void> {
  if (isEmbedded)
    throw new Error("An embedded lab cannot store a list of problems. Open the file in Bridge Lab itself.");
  const added = await (await import("../../services/storage/manage.ts")).addDocuments(documents);
  const known = documents.length - added;
  const lines = known > 0 ? [`The list already had ${counted(known, "problem")} of that file.`, ...notes] : notes;
  notify({ topic: "file", kind: "info", title: `Added ${counted(added, "problem")} from ${name}.`, lines });
  openDialog("problems");
}

const ONE_AT_A_TIME = [
  "Open one file at a time. For a time course, put all the snapshots in one table with a column of times.",
  "To mark hand-ins, open your own task first, and then drop them all.",
];

/** If a task is open and the inputs are students' hand-ins, marks them. Otherwise imports the first input. */
async function receive(inputs: readonly { name: string; input: File | string }[]): Promise<void> {
  if (inputs.length === 0) return;
  if (currentLesson() && !isEmbedded && (await (await import("./marks.ts")).offerForMarking(inputs))) return;
  const [{ name, input }] = inputs;
  if (inputs.length > 1)
    notify({ topic: "drop", kind: "info", title: `Only ${name} was opened.`, lines: ONE_AT_A_TIME });
  await importFile(name, input);
}

export const openFiles = (files: Iterable<File>): Promise<void> =>
  receive(Array.from(files, (file) => ({ name: file.name, input: file })));

/** Imports whatever is pasted on the lab's page, unless it is pasted into a field or a dialog. */
export function listenForPastes(): void {
  addEventListener("paste", ({ target, clipboardData }) => {
    const inField = target instanceof Element && target.closest("input, textarea, dialog, .matrix-field");
    if (!clipboardData || inField || useShell.getState().page !== "lab") return;
    const text = clipboardData.getData("text/plain");
    // Prefer the text, because a spreadsheet also puts an image of the copied cells on the clipboard.
    void (text ? receive([{ name: "The pasted text", input: text }]) : openFiles(clipboardData.files));
  });
}
