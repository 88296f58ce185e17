import { Check } from "lucide-react";
import type { ReactNode } from "react";
import { COURSE } from "../../teaching/course/index.ts";
import { Dialog } from "../controls/Dialog.tsx";
import { openStep } from "../navigation/lesson-navigation.ts";
import { useProgress } from "../navigation/lesson-progress.ts";
import { closeDialog } from "../state/shell.ts";
import { useTheme } from "../theme/theme.ts";
import "./lessons.css";

export default function CourseDialog(): ReactNode {
  const progress = useProgress();
  const projector = useTheme((theme) => theme.projector);
  return (
    <Dialog title="Lessons">
      <p className="muted">
        Each takes about five minutes: look, predict, then meet a challenge. Your own work stays as it is.
      </p>
      <ol className="course">
        {Object.entries(COURSE).map(([name, lesson], index) => (
          <li key={name}>
            <button
              onClick={() => {
                // In projector mode a lesson opens at its first step, however far the teacher got in rehearsal.
                void openStep({ lesson, name }, progress[name]?.done || projector ? 0 : (progress[name]?.step ?? 0));
                closeDialog();
              }}
            >
              <b>{index + 1}</b> {lesson.title}
              {progress[name]?.done && <Check role="img" aria-hidden={false} aria-label="done" />}
            </button>
          </li>
        ))}
      </ol>
    </Dialog>
  );
}
