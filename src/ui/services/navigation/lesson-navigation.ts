/**
 * Navigation within lessons. Each step opens as a separate document. Once the student edits that document, it is saved
 * as their attempt, and is reopened when they return to the step.
 */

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
  // A built-in lesson is identified by its name, so attempts survive a change of its wording. A teacher's task is
  // identified by its title and prompt. The fingerprints are saved with attempts and must stay stable, so problems are
  // hashed in their file format.
  const task = [name ?? [lesson.title, text], step, encodeProblem(setup.problem), controls, goals];
  return { step: fingerprint(task), start: fingerprint(encodeProblem(start)) };
}

/**
 * Opens the newest saved attempt that started from this setup, and resolves to true. If there is none, opens the setup
 * itself and resolves to false.
 */
export async function openAttempt(place: Place, setup: Step["setup"]): Promise<boolean> {
  const attempt = attemptAt(place, setup.problem);
  const isOwnSetup = isSame(setup.problem, place.lesson.steps[place.step].setup.problem);
  // In projector mode, ignore attempts from earlier visits, so that the class does not see the teacher's rehearsal.
  const since = useTheme.getState().projectedSince ?? 0;
  void saveNow();
  const attempts = listedIn().filter((entry) => entry.attempt?.step === attempt.step && entry.modified >= since);
  const entry = attempts.find((other) => isOwnSetup || other.attempt?.start === attempt.start);
  if (entry && (await openEntry(entry, { view: setup, lesson: { ...place, attempt: entry.attempt } }))) return true;
  navigateTo(newDocument(setup, { ...place, attempt }), { view: setup });
  if (!entry && attempts.length > 0)
    offerAttempt("This link differs from your saved attempt at this step.", attempts[0]);
  return false;
}

/**
 * Whether the open attempt is the student's own work: it started from the step's setup, not from someone else's
 * solution, and the student has edited the problem or moved the probe.
 */
export function isOwnWork(): boolean {
  const { lesson: opened, history } = useDocument.getState();
  if (!opened?.attempt || (history.past.length === 0 && !opened.probe)) return false;
  return opened.attempt.start === attemptAt(opened, opened.lesson.steps[opened.step].setup.problem).start;
}

/** Saves the probe's position with the attempt, if one of the step's goals depends on the probe. */
export function keepProbeWithAttempts(): void {
  let settled = useDocument.getState().opening;
  // Opening a document also sets the probe. Ignore that change, because the student did not make it.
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

/** Resets the problem to the step's setup, or to the handed-in solution if one is open. The reset can be undone. */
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

/**
 * Saves a written answer or a probe position, and adds the attempt to the Problems list even if the problem is
 * unedited.
 */
function keepWork(work: Pick<OpenLesson, "answer" | "probe">): void {
  const opened = currentLesson();
  if (!opened) return;
  setLesson({ ...opened, ...work });
  if (!useAutosave.getState().kept) keepOpenDocument();
}

/**
 * Returns to the user's own work. A built-in lesson can be reopened from the Lessons dialog. For a task or a hand-in, a
 * notice offers a button to return to it.
 */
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

/**
 * Records the student's prediction and reveals the answer. If the answer shows a different problem, that problem opens
 * as a separate document, so that it is not saved as the student's attempt.
 */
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

/**
 * Goes to the next or previous step, as a presentation clicker does. If the step has an unanswered question, going
 * forward first reveals the answer.
 */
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
