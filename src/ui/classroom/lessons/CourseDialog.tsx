import { Check } from "lucide-react";
import type { ReactNode } from "react";
import { COURSE, COURSE_PARTS, lessonNumber } from "../../../teaching/course/index.ts";
import { Button } from "../../foundation/controls/Button.tsx";
import { Dialog } from "../../foundation/controls/Dialog.tsx";
import { closeDialog, openDialog } from "../../foundation/state/shell.ts";
import { useTheme } from "../../foundation/theme/theme.ts";
import { openStep } from "../../services/navigation/lesson-navigation.ts";
import { useProgress } from "../../services/navigation/lesson-progress.ts";
import "./course.css";

export default function CourseDialog(): ReactNode {
  const progress = useProgress();
  const projector = useTheme((theme) => theme.projector);
  const open = (name: string): void => {
    // In projector mode a lesson opens at its first step, however far the teacher got in rehearsal.
    void openStep({ lesson: COURSE[name], name }, progress[name]?.done || projector ? 0 : (progress[name]?.step ?? 0));
    closeDialog();
  };
  return (
    <Dialog title="Lessons" className="course">
      <p className="muted">
        Each lesson takes about five minutes. You watch an example, make a prediction, and then solve a challenge.
        Lessons do not change your own problems.
      </p>
      <div className="course-parts">
        {COURSE_PARTS.map(({ title, summary, lessons }, part) => (
          <section key={title}>
            <h3>
              Part {part + 1}. {title}
            </h3>
            <p className="muted">{summary}</p>
            <ol>
              {Object.entries(lessons).map(([name, lesson]) => (
                <li key={name}>
                  <button onClick={() => open(name)}>
                    <b>{lessonNumber(name)}</b> {lesson.title}
                    {progress[name]?.done && <Check role="img" aria-hidden={false} aria-label="done" />}
                  </button>
                </li>
              ))}
            </ol>
          </section>
        ))}
      </div>
      <p className="note">
        Your attempts and your progress are stored only in this browser, and Safari deletes them after seven days
        without a visit. To keep your attempts, use Export all under Problems.
      </p>
      <div className="actions">
        <Button onClick={() => openDialog("notation")}>Notation: ours and that of diffusion courses</Button>
      </div>
    </Dialog>
  );
}
