/** The hand-ins that have been marked against the open task. They last until the page is closed. */

import { proxy } from "comlink";
import { create } from "zustand";
import { newDocument, type OpenLesson } from "../../../formats/document.ts";
import { fingerprint } from "../../../formats/fingerprint.ts";
import type { Mark, Task } from "../../../formats/marking/mark.ts";
import { messageOf } from "../../../problem/input-error.ts";
import { isTask } from "../../../teaching/lesson.ts";
import { isCancellation } from "../../../workers/worker-handle.ts";
import { currentLesson } from "../../foundation/state/lesson.ts";
import { openDialog, useShell } from "../../foundation/state/shell.ts";
import { askFileWorker, askOwnFileWorker } from "../../services/files/file-worker.ts";
import type { NamedInput } from "../../services/files/file.worker.ts";
import { openShared } from "../../services/navigation/links.ts";
import { navigateTo } from "../../services/navigation/open.ts";

interface Marks {
  /** The marks, keyed by the fingerprint of their task. */
  readonly byTask: Readonly<Partial<Record<string, readonly Mark[]>>>;
  /** Set while hand-ins are being marked. `share` runs from 0 to 1. */
  readonly run?: { readonly controller: AbortController; readonly share: number };
  readonly error?: string;
}

export const useMarks = create<Marks>(() => ({ byTask: {} }));

/**
 * The open task that hand-ins are marked against, or null. A task that was opened from a student's hand-in does not
 * count, because the student could have changed it.
 */
export function taskOf(open: OpenLesson | null): Task | null {
  if (!open || (open.student !== undefined && !open.marked)) return null;
  const { lesson, name } = open;
  const step = isTask(lesson.steps[open.step]) ? open.step : lesson.steps.findIndex(isTask);
  return step < 0 ? null : { lesson, name, step };
}

export const keyOf = ({ lesson, step }: Task): string => fingerprint(lesson.steps[step]);

const setMarks = (task: Task, marks: readonly Mark[]): void =>
  useMarks.setState(({ byTask }) => ({ byTask: { ...byTask, [keyOf(task)]: marks } }));

export const clearMarks = (task: Task): void => setMarks(task, []);
export const cancelMarking = (): void => useMarks.getState().run?.controller.abort();

/** Marks the hand-ins and adds them to the table. A hand-in already listed from the same source is not added again. */
export async function markInputs(task: Task, inputs: readonly NamedInput[]): Promise<void> {
  const controller = new AbortController();
  const showShare = (share: number): void => {
    if (!controller.signal.aborted) useMarks.setState({ run: { controller, share }, error: undefined });
  };
  showShare(0);
  openDialog("marking");
  try {
    const marks = await askOwnFileWorker((files) => files.mark(task, inputs, proxy(showShare)), controller.signal);
    const before = useMarks.getState().byTask[keyOf(task)] ?? [];
    const known = new Set(before.map(fingerprint));
    setMarks(task, [...before, ...marks.filter((mark) => !known.has(fingerprint(mark)))]);
  } catch (error) {
    if (!isCancellation(error)) useMarks.setState({ error: messageOf(error) });
  }
  // Abort, so that a late progress report from the worker cannot show the progress bar again.
  controller.abort();
  if (useMarks.getState().run?.controller === controller) useMarks.setState({ run: undefined });
}

/**
 * Marks the dropped, pasted or opened inputs, if a task is open and they appear to be hand-ins. Resolves to whether
 * they were marked.
 */
export async function offerForMarking(inputs: readonly NamedInput[]): Promise<boolean> {
  const task = taskOf(currentLesson());
  if (!task) return false;
  const isMeant =
    inputs.length > 1 ||
    useShell.getState().dialog === "marking" ||
    (await askFileWorker((files) => files.holdsHandIns(inputs[0])).catch(() => false));
  if (isMeant) await markInputs(task, inputs);
  return isMeant;
}

/**
 * Opens a student's protocol in the teacher's task. `row` is the hand-in's index in the table. A hand-in made for
 * another edition of the lesson opens in that edition.
 */
export async function openMark(task: Task, row: number): Promise<void> {
  const { setup, student, answer, edition } = useMarks.getState().byTask[keyOf(task)]?.[row] ?? {};
  if (!setup) return;
  if (edition) return openShared({ version: 1, setup, lesson: task.name, edition, step: task.step, student, answer });
  navigateTo(
    newDocument(setup, { ...task, student, answer, solution: setup.problem, probe: setup.probe, marked: { row } }),
    {
      view: setup,
    },
  );
}
