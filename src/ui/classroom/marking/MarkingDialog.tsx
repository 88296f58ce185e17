import { Download, FolderOpen } from "lucide-react";
import { useMemo, type ClipboardEvent, type ReactNode } from "react";
import { markTable, summaryOfMarks } from "../../../formats/marking/mark-table.ts";
import { withRepeatsNoted, type Task } from "../../../formats/marking/mark.ts";
import { BYTE_ORDER_MARK, formatCsv } from "../../../formats/text/csv.ts";
import { Button } from "../../foundation/controls/Button.tsx";
import { ErrorMessage } from "../../foundation/controls/ErrorMessage.tsx";
import { Dialog } from "../../foundation/controls/Dialog.tsx";
import { useLesson } from "../../foundation/state/lesson.ts";
import { openDialog } from "../../foundation/state/shell.ts";
import { download, fileName } from "../../services/files/download.ts";
import { useAutosave } from "../../services/storage/autosave.ts";
import { listedIn, useLibrary } from "../../services/storage/library.ts";
import { versionLabel } from "../../services/storage/version.ts";
import { chooseFile } from "../../views/import/FilePicker.tsx";
import { cancelMarking, clearMarks, keyOf, markInputs, taskOf, useMarks } from "../../views/import/marks.ts";
import { MarkTable } from "./MarkTable.tsx";
import "./marking.css";

export default function MarkingDialog(): ReactNode {
  const open = useLesson();
  const task = useMemo(() => taskOf(open), [open]);
  if (task) return <Marking task={task} />;
  return (
    <Dialog title="Mark hand-ins">
      <p>
        First open the task that you set, from its file, its link or the Lessons list. Tasks that you made in this
        browser are listed under Problems.
      </p>
      <p className="muted">
        Every hand-in is then recomputed against your task, and not against the copy of the task in the hand-in, which a
        student could have changed.
      </p>
      <div className="actions">
        <Button primary icon={FolderOpen} onClick={chooseFile}>
          Open the task&rsquo;s file
        </Button>
        <Button onClick={() => openDialog("problems")}>Problems</Button>
        <Button onClick={() => openDialog("course")}>Lessons</Button>
      </div>
    </Dialog>
  );
}

function Marking({ task }: { readonly task: Task }): ReactNode {
  const key = useMemo(() => keyOf(task), [task]);
  const { byTask, run, error } = useMarks();
  const stored = byTask[key];
  const marks = useMemo(() => withRepeatsNoted(stored ?? []), [stored]);
  const entry = useAutosave((saved) => saved.entry);
  const version = useLibrary((library) => entry?.listed && versionLabel(entry, listedIn(library)));
  const { title, steps } = task.lesson;
  const { goals = [] } = steps[task.step];

  const paste = (event: ClipboardEvent): void => {
    event.preventDefault();
    const files = [...event.clipboardData.files];
    const text = event.clipboardData.getData("text/plain");
    const inputs = text
      ? [{ name: "Pasted text", input: text }]
      : files.map((file) => ({ name: file.name, input: file }));
    if (inputs.length > 0) void markInputs(task, inputs);
  };
  const save = (): void =>
    download(fileName("-marks.csv", title), BYTE_ORDER_MARK + formatCsv(markTable(goals, marks)), "text/csv");

  return (
    <Dialog title="Mark hand-ins" className={marks.length > 0 ? "marking filled" : "marking"} onPaste={paste}>
      <p className="muted">
        Each hand-in is recomputed against your task, <b>{title}</b>
        {steps.length > 1 && `, step ${task.step + 1}`}
        {version && ` (${version} under Problems)`}. Drop all the files here at once, or a zip archive of them, or paste
        any text that holds the links.
      </p>
      <div className="actions">
        <label className="field">
          <input
            aria-label="Paste links here"
            placeholder="Paste links here"
            value=""
            // A phone's keyboard may insert what was copied without a paste event.
            onChange={({ target: { value } }) =>
              value.length > 1 && void markInputs(task, [{ name: "Pasted text", input: value }])
            }
          />
        </label>
        <Button icon={FolderOpen} onClick={chooseFile}>
          Choose files
        </Button>
      </div>
      {run && (
        <div className="actions" aria-busy>
          <progress aria-label="Marking" value={run.share} />
          <Button onClick={cancelMarking}>Cancel</Button>
        </div>
      )}
      <ErrorMessage>{error && `Nothing was marked. ${error}`}</ErrorMessage>
      {marks.length > 0 && (
        <>
          <div className="actions">
            <strong role="status">{summaryOfMarks(marks)}</strong>
            <Button onClick={() => clearMarks(task)}>Clear</Button>
            <Button primary icon={Download} onClick={save}>
              Save as CSV
            </Button>
          </div>
          <MarkTable task={task} marks={marks} />
          <p className="note">
            Click a name to see that student&rsquo;s solution and full answer. The table is lost when you close or
            reload this page.
          </p>
        </>
      )}
    </Dialog>
  );
}
