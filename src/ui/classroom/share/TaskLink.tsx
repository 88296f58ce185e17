import { useMemo, type ReactNode } from "react";
import { newDocument } from "../../../formats/document.ts";
import { formatJson } from "../../../formats/text/format-json.ts";
import { encodeLesson } from "../../../teaching/lesson-problems.ts";
import type { Lesson, Shared } from "../../../teaching/lesson.ts";
import { Button } from "../../foundation/controls/Button.tsx";
import { openDialog } from "../../foundation/state/shell.ts";
import { download, fileName } from "../../services/files/download.ts";
import { openStep } from "../../services/navigation/lesson-navigation.ts";
import { keepOpenDocument } from "../../services/storage/autosave.ts";
import { addDocuments } from "../../services/storage/manage.ts";
import { LinkBox } from "./LinkBox.tsx";

/**
 * Saves both the task and the problem that it was made from, even if that problem is an unedited preset. The teacher
 * needs the task for marking, and the problem for changing the task.
 */
export function keepTask(lesson: Lesson): void {
  keepOpenDocument();
  void addDocuments([{ document: newDocument(lesson.steps[0].setup, { lesson, step: 0 }), modified: Date.now() }]);
}

/** Shows the link to a finished task, for the teacher to give to students. */
export function TaskLink({ lesson, onChange }: { readonly lesson: Lesson; readonly onChange: () => void }): ReactNode {
  const shared = useMemo((): Shared => ({ version: 1, setup: lesson.steps[0].setup, lesson }), [lesson]);
  const saveFile = (): void =>
    download(fileName(".lesson.json", lesson.title), formatJson(encodeLesson(lesson)), "application/json");
  const mark = (): void => void openStep({ lesson }, 0).then(() => openDialog("marking"));
  return (
    <>
      <LinkBox shared={shared} saveFile={saveFile} />
      <p className="note">
        The task is kept under Problems. Keep its link or its file too, because Safari deletes saved problems after
        seven days without a visit. To mark the task, open it again, and drop or paste the hand-ins.
      </p>
      <div className="actions">
        <Button onClick={onChange}>Change the task</Button>
        <Button onClick={mark}>Mark hand-ins…</Button>
      </div>
    </>
  );
}
