import { clamp } from "../../math/linalg/vector.ts";
import type { Problem } from "../../problem/problem.ts";
import type { Step } from "../../teaching/lesson.ts";
import { currentProblem } from "../state/document.ts";
import { notify } from "../state/notices.ts";
import { setChoice, useVisit, type OpenLesson } from "../state/visit.ts";
import { recordProgress } from "./lesson-progress.ts";
import { applySetup, captureSetup } from "./setup.ts";
import { returnToOwnWork, visit } from "./visiting.ts";

/** The student's last version of each step's problem, to show when they come back to that step. */
const attempts = new WeakMap<Step, Problem>();

function rememberAttempt(): void {
  const { open } = useVisit.getState();
  // Coming back to a step must not give away a revealed answer, or someone else's solution.
  if (open && open.choice === undefined && !open.solution) attempts.set(open.lesson.steps[open.step], currentProblem());
}

export function openStep({ lesson, name }: Pick<OpenLesson, "lesson" | "name">, wanted: number): void {
  const step = clamp(wanted, 0, lesson.steps.length - 1);
  const { setup } = lesson.steps[step];
  rememberAttempt();
  visit({ ...setup, problem: attempts.get(lesson.steps[step]) ?? setup.problem }, { lesson, name, step });
  if (name) recordProgress(name, { step });
}

/** Back to the step's own setup, or to the solution that was handed in, as an edit that can be undone. */
export function restartStep(open: OpenLesson): void {
  const { setup } = open.lesson.steps[open.step];
  applySetup({ ...setup, problem: open.solution ?? setup.problem });
  setChoice(undefined);
}

/** A lesson of the course can be opened again from the list. For any other, a notice offers the way back. */
export function leaveLesson(open: OpenLesson): void {
  const setup = captureSetup();
  rememberAttempt();
  returnToOwnWork();
  if (open.name && !open.solution) return;
  const action = { label: "Return to it", run: () => visit(setup, open) };
  notify({ topic: "lesson", kind: "info", title: `You left ${open.lesson.title}.`, action });
}

export function predict(choice: number): void {
  const { open } = useVisit.getState();
  const reveal = open?.lesson.steps[open.step].question?.reveal;
  if (open && reveal) visit(reveal, { ...open, choice });
  else setChoice(choice);
}

/** What a presenter's clicker does. Going forward from an open question first reveals its answer. */
export function turnPage(direction: number): void {
  const { open } = useVisit.getState();
  if (!open || open.solution) return;
  if (direction > 0 && open.lesson.steps[open.step].question && open.choice === undefined) predict(-1);
  else if (open.lesson.steps[open.step + direction]) openStep(open, open.step + direction);
}
