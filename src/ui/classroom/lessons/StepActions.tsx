import { ArrowLeft, ArrowRight, RotateCcw } from "lucide-react";
import type { ReactNode } from "react";
import type { OpenLesson } from "../../../formats/document.ts";
import { COURSE, lessonNumber } from "../../../teaching/course/index.ts";
import { Button, IconButton } from "../../foundation/controls/Button.tsx";
import { openDialog } from "../../foundation/state/shell.ts";
import { restartStep, turnPage, turnToLesson } from "../../services/navigation/lesson-navigation.ts";
import { keyOf, openMark, useMarks } from "../../views/import/marks.ts";

/** The navigation buttons of a lesson step. `met` tells whether the step's goals are met. */
export function StepActions({ open, met }: { readonly open: OpenLesson; readonly met: boolean }): ReactNode {
  const { lesson, name, step, choice, solution, marked } = open;
  const last = step === lesson.steps.length - 1;
  const unanswered = lesson.steps[step].question !== undefined && choice === undefined;
  return (
    <div className="actions">
      {lesson.steps.length > 1 && !solution && (
        <Button icon={ArrowLeft} disabled={step === 0} onClick={() => turnPage(-1)}>
          <span className="wordy">Back</span>
        </Button>
      )}
      <IconButton
        icon={RotateCcw}
        label={solution ? "Show the solution again" : "Start this step again"}
        onClick={() => restartStep(open)}
      />
      {marked && <MarkActions open={open} row={marked.row} />}
      {!last && !solution && (
        <Button primary className="onward" icon={ArrowRight} disabled={unanswered} onClick={() => turnPage(1)}>
          Next
        </Button>
      )}
      {last && name && !solution && <NextLesson name={name} met={met} />}
    </div>
  );
}

function NextLesson({ name, met }: { readonly name: string; readonly met: boolean }): ReactNode {
  const next = Object.keys(COURSE).at(lessonNumber(name));
  const go = (): void => (next ? void turnToLesson(name, 1) : openDialog("course"));
  return (
    <Button primary={met} className="onward" icon={ArrowRight} onClick={go}>
      {next ? "Next lesson" : "All lessons"}
    </Button>
  );
}

/** Buttons that go to the previous or next readable hand-in, or back to the table of marks. */
function MarkActions({
  open: { lesson, name, step },
  row,
}: {
  readonly open: OpenLesson;
  readonly row: number;
}): ReactNode {
  const task = { lesson, name, step };
  const marks = useMarks(({ byTask }) => byTask)[keyOf(task)] ?? [];
  const before = marks.findLastIndex(({ setup }, n) => setup && n < row);
  const after = marks.findIndex(({ setup }, n) => setup && n > row);
  return (
    <>
      <Button primary className="onward" onClick={() => openDialog("marking")}>
        All marks
      </Button>
      <IconButton
        icon={ArrowLeft}
        label="Previous hand-in"
        disabled={before < 0}
        onClick={() => openMark(task, before)}
      />
      <IconButton icon={ArrowRight} label="Next hand-in" disabled={after < 0} onClick={() => openMark(task, after)} />
    </>
  );
}
