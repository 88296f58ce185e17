import { useMemo, useState, type ReactNode } from "react";
import { create } from "zustand";
import { meets } from "../../../teaching/goals.ts";
import type { Step } from "../../../teaching/lesson.ts";
import { Dialog } from "../../foundation/controls/Dialog.tsx";
import { readStored, writeStored } from "../../foundation/preferences.ts";
import { useLesson } from "../../foundation/state/lesson.ts";
import { isEmbedded } from "../../foundation/state/shell.ts";
import { fileName, saveShared } from "../../services/files/download.ts";
import { captureShared } from "../../services/navigation/links.ts";
import { useVerdict } from "../lessons/use-verdict.ts";
import { WrittenAnswer } from "../lessons/WrittenAnswer.tsx";
import { LinkBox } from "./LinkBox.tsx";

const NAME_KEY = "bridge-lab/student";
/** The student's name, which lasts from one hand-in to the next. */
const useStudent = create<string>(() => readStored(NAME_KEY, String) ?? "");

function setStudent(name: string): void {
  useStudent.setState(name);
  if (!isEmbedded) writeStored(NAME_KEY, name);
}

/** Warns the student if some goals are not met, because the dialog covers the list of goals. */
function UnmetGoals({ step }: { readonly step: Step }): ReactNode {
  const { values, stale } = useVerdict(step);
  const { goals = [] } = step;
  const unmet = goals.filter((goal, i) => !meets(goal, values[i] ?? null)).length;
  if (stale || unmet === 0) return null;
  const which =
    goals.length === 1 ? "The goal is" : `${unmet} of the ${goals.length} goals ${unmet === 1 ? "is" : "are"}`;
  return <p className="caution">{which} not met yet. You can still hand in.</p>;
}

export default function HandInDialog(): ReactNode {
  const student = useStudent();
  const [captured] = useState(captureShared);
  const open = useLesson();
  const answer = open?.answer;
  // The student's name is the first field, so that a teacher can identify the sender even if the link is truncated.
  const shared = useMemo(() => Object.assign({ student }, captured, { student, answer }), [captured, student, answer]);
  const saveFile = (): void => saveShared(fileName(".solution.json", `${student} ${open?.lesson.title}`), shared);
  const isAsked = open?.lesson.steps[open.step].writtenQuestion !== undefined;
  const missing = [!student.trim() && "your name", isAsked && !answer?.trim() && "your answer"].filter(Boolean);
  return (
    <Dialog title="Hand in">
      <p className="muted">
        Send this link or the file to your teacher, who checks your solution against the task again.
      </p>
      {open && <UnmetGoals step={open.lesson.steps[open.step]} />}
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
