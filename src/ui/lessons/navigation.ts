import { clamp } from "../../math/linalg/vector.ts";
import { visit } from "../share/visiting.ts";
import { useVisit, type OpenLesson } from "../state/visit.ts";
import { recordProgress } from "./progress.ts";

export function openStep({ lesson, name }: Pick<OpenLesson, "lesson" | "name">, wanted: number): void {
  const step = clamp(wanted, 0, lesson.steps.length - 1);
  visit(lesson.steps[step].setup, { lesson, name, step });
  if (name) recordProgress(name, { step });
}

export function predict(choice: number): void {
  const { open } = useVisit.getState();
  const reveal = open?.lesson.steps[open.step].question?.reveal;
  if (open && reveal) visit(reveal, { ...open, choice });
  else if (open) useVisit.setState({ open: { ...open, choice } });
}

/** What a presenter's clicker does. Going forward from an open question first reveals its answer. */
export function turnPage(direction: number): void {
  const { open } = useVisit.getState();
  if (!open) return;
  if (direction > 0 && open.lesson.steps[open.step].question && open.choice === undefined) predict(-1);
  else if (open.lesson.steps[open.step + direction]) openStep(open, open.step + direction);
}
