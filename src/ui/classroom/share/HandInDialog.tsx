import { useMemo, useState, type ReactNode } from "react";
import { Dialog } from "../../foundation/controls/Dialog.tsx";
import { useLesson } from "../../foundation/state/lesson.ts";
import { fileName, saveShared } from "../../services/files/download.ts";
import { captureShared } from "../../services/navigation/links.ts";
import { WrittenAnswer } from "../lessons/WrittenAnswer.tsx";
import { LinkBox } from "./LinkBox.tsx";

export default function HandInDialog(): ReactNode {
  const [student, setStudent] = useState("");
  const [captured] = useState(captureShared);
  const open = useLesson();
  const answer = open?.answer;
  // The name goes first, so that a teacher can tell whose link it was even if it arrives cut off.
  const shared = useMemo(() => Object.assign({ student }, captured, { student, answer }), [captured, student, answer]);
  const saveFile = (): void => saveShared(fileName(".solution.json", `${student} ${open?.lesson.title}`), shared);
  const isAsked = open?.lesson.steps[open.step].writtenQuestion !== undefined;
  const missing = [!student.trim() && "your name", isAsked && !answer?.trim() && "your answer"].filter(Boolean);
  return (
    <Dialog title="Hand in">
      <p className="muted">
        Send this link or the file to your teacher, who checks your solution against the task again.
      </p>
      <label className="stacked">
        Your name
        <input
          value={student}
          maxLength={200}
          autoComplete="name"
          onChange={({ target }) => setStudent(target.value)}
        />
      </label>
      {open && <WrittenAnswer open={open} />}
      {missing.length > 0 && <p className="caution">Still missing: {missing.join(" and ")}.</p>}
      <LinkBox shared={shared} saveFile={saveFile} />
    </Dialog>
  );
}
