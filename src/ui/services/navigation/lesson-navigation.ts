/** Each step of a lesson is a document of its own. Once edited it is the student's attempt, and is found again. */

import { newDocument, type Attempt, type OpenLesson } from "../../../formats/document.ts";
import { fingerprint } from "../../../formats/fingerprint.ts";
import { clamp } from "../../../math/linalg/vector.ts";
import { encodeProblem } from "../../../problem/decode.ts";
import { isSame, type Problem } from "../../../problem/problem.ts";
import { usesProbe, type Step } from "../../../teaching/lesson.ts";
import { currentDocument, editBoth, setLesson, useDocument } from "../../foundation/state/document.ts";
import { currentLesson } from "../../foundation/state/lesson.ts";
import { notify } from "../../foundation/state/notices.ts";
import { pinnedProbe, useView } from "../../foundation/state/view.ts";
import { useTheme } from "../../foundation/theme/theme.ts";
import { keepOpenDocument, saveNow, useAutosave } from "../storage/autosave.ts";
import { listedIn } from "../storage/library.ts";
import { recordProgress } from "./lesson-progress.ts";
import { navigateTo, offerAttempt, openEntry, openLatest, returnTo, selectForStep } from "./open.ts";
import { applyView, captureView } from "./setup.ts";

type Place = Pick<OpenLesson, "lesson" | "name" | "step">;

function attemptAt({ lesson, name, step }: Place, start: Problem): Attempt {
  const { setup, controls, goals, text } = lesson.steps[step];
  // A lesson of the course may be reworded. A task with another prompt is another task.
  // Saved attempts hold these fingerprints, so they are taken of the problems as files have them.
  const task = [name ?? [lesson.title, text], step, encodeProblem(setup.problem), controls, goals];
  return { step: fingerprint(task), start: fingerprint(encodeProblem(start)) };
}

/** Opens the newest attempt that began from this setup, or else the setup itself. Resolves to whether there was one. */
export async function openAttempt(place: Place, setup: Step["setup"]): Promise<boolean> {
  const attempt = attemptAt(place, setup.problem);
  const isOwnSetup = isSame(setup.problem, place.lesson.steps[place.step].setup.problem);
  // On a projector, the teacher's rehearsals on earlier visits do not count.
  const since = useTheme.getState().projectedSince ?? 0;
  void saveNow();
  const attempts = listedIn().filter((entry) => entry.attempt?.step === attempt.step && entry.modified >= since);
  const entry = attempts.find((other) => isOwnSetup || other.attempt?.start === attempt.start);
  if (entry && (await openEntry(entry, { view: setup, lesson: { ...place, attempt: entry.attempt } }))) return true;
  navigateTo(newDocument(setup, { ...place, attempt }), { view: setup });
  if (!entry && attempts.length > 0)
    offerAttempt("This link shows another state than your saved attempt.", attempts[0]);
  return false;
}

/** Whether the student has edited the step's own problem or moved its probe, and did not begin from someone else's solution. */
export function isOwnWork(): boolean {
  const { lesson: opened, history } = useDocument.getState();
  if (!opened?.attempt || (history.past.length === 0 && !opened.probe)) return false;
  return opened.attempt.start === attemptAt(opened, opened.lesson.steps[opened.step].setup.problem).start;
}

/** Where a goal is about the probe, moving the probe is work, and is saved with the attempt. */
export function keepProbeWithAttempts(): void {
  let settled = useDocument.getState().opening;
  // Opening a document also sets the probe, and that is no work.
  useDocument.subscribe(
    ({ opening }) => opening !== settled && queueMicrotask(() => (settled = useDocument.getState().opening)),
  );
  useView.subscribe((view, old) => {
    const { lesson: opened, opening } = useDocument.getState();
    const probe = pinnedProbe(view);
    if (!probe || probe === pinnedProbe(old) || opening !== settled || !opened?.attempt) return;
    if (usesProbe(opened.lesson.steps[opened.step].goals) && !isSame(probe, opened.probe ?? pinnedProbe(old)))
      keepWork({ probe });
  });
}

export async function openStep({ lesson, name }: Omit<Place, "step">, wanted: number): Promise<void> {
  const step = clamp(wanted, 0, lesson.steps.length - 1);
  if (name) recordProgress(name, { step });
  await openAttempt({ lesson, name, step }, lesson.steps[step].setup);
}

/** Back to the step's own setup, or to the solution that was handed in, as an edit that can be undone. */
export function restartStep(opened: OpenLesson): void {
  const { lesson, name, step, attempt, solution } = opened;
  const { setup } = lesson.steps[step];
  if (!attempt && !solution) return void openAttempt({ lesson, name, step }, setup);
  editBoth(() => ({ problem: solution ?? setup.problem, pinned: setup.pinned ?? null }));
  if (opened.choice !== undefined) setLesson({ ...opened, choice: undefined });
  applyView(solution ? { ...setup, probe: opened.probe } : setup);
  selectForStep(lesson.steps[step]);
}

export const writeAnswer = (answer: string): void => keepWork({ answer });

/** An answer or a probe is work, so the attempt is listed even if its problem has not been edited. */
function keepWork(work: Pick<OpenLesson, "answer" | "probe">): void {
  const opened = currentLesson();
  if (!opened) return;
  setLesson({ ...opened, ...work });
  if (!useAutosave.getState().kept) keepOpenDocument();
}

/** A lesson of the course can be opened again from the list. For any other, a notice offers the way back. */
export async function leaveLesson(opened: OpenLesson): Promise<void> {
  const document = currentDocument();
  const view = captureView();
  if (!(await returnTo())) await openLatest();
  if (opened.name && !opened.solution) return;
  const run = async (): Promise<void> => {
    const entry = listedIn().find(({ id }) => id === document.id);
    if (entry) await openEntry(entry, { view });
    else navigateTo(document, { view });
  };
  const action = { label: "Return to it", run: () => void run() };
  notify({ topic: "lesson", kind: "info", title: `You left ${opened.lesson.title}.`, action });
}

/** An answer that is another problem opens as a document of its own, so that it never becomes the attempt. */
export function predict(choice: number): void {
  const { lesson: opened, history } = useDocument.getState();
  if (!opened) return;
  const reveal = opened.lesson.steps[opened.step].question?.reveal;
  const shown = { problem: reveal?.problem ?? history.present.problem, pinned: reveal?.pinned ?? null };
  if (reveal && !isSame(shown, history.present))
    return navigateTo(newDocument(shown, { ...opened, choice, attempt: undefined }), { view: reveal });
  setLesson({ ...opened, choice });
  if (!reveal) return;
  applyView(reveal);
  selectForStep(opened.lesson.steps[opened.step]);
}

/** What a presenter's clicker does. Going forward from an open question first reveals its answer. */
export function turnPage(direction: number): void {
  const opened = currentLesson();
  if (!opened || opened.solution) return;
  if (direction > 0 && opened.lesson.steps[opened.step].question && opened.choice === undefined) predict(-1);
  else if (opened.lesson.steps[opened.step + direction]) void openStep(opened, opened.step + direction);
  else if (opened.name) void turnToLesson(opened.name, direction);
}

/** Opens the first step of the course's next lesson, or the last step of the one before. */
export async function turnToLesson(from: string, direction: number): Promise<void> {
  const lessons = Object.entries((await import("../../../teaching/course/index.ts")).COURSE);
  const next = lessons[lessons.findIndex(([name]) => name === from) + direction];
  if (next) await openStep({ name: next[0], lesson: next[1] }, direction > 0 ? 0 : Infinity);
}
