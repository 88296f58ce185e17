/** The problem that is being edited, and its undo history. An edit is previewed during a gesture, then committed. */

import { temporal } from "zundo";
import { create, useStore } from "zustand";
import { horizonOf } from "../../math/model.ts";
import type { Edit } from "../../problem/edits/edit.ts";
import { e1Baseline } from "../../problem/presets/e1.ts";
import { isSame, type Problem } from "../../problem/problem.ts";

/** A drag, a held key or the typing in one field. However many problems it previews, it is one step of the history. */
export interface Gesture {
  /** Whether it comes fast enough that a slow device should show fewer particles. */
  readonly quick: boolean;
}

interface DocumentState {
  /** What is shown. */
  readonly problem: Problem;
  /** The problem before the present gesture. Only changes to this enter the history. */
  readonly committed: Problem;
  readonly gesture: Gesture | null;
  /** Whether more previews are about to follow. */
  readonly draft: boolean;
}

const HISTORY_LENGTH = 200;

/** The state between gestures. */
const atRest = (problem: Problem): DocumentState => ({ problem, committed: problem, gesture: null, draft: false });

export const useDocument = create<DocumentState>()(
  temporal(() => atRest(e1Baseline()), {
    limit: HISTORY_LENGTH,
    partialize: ({ committed }) => atRest(committed),
    equality: (past, present) => past.committed === present.committed,
  }),
);

export const useProblem = <Part>(select: (problem: Problem) => Part): Part =>
  useDocument(({ problem }) => select(problem));
export const currentProblem = (): Problem => useDocument.getState().problem;
export const currentHorizon = (): number => horizonOf(currentProblem().protocol);

/** An edit changes the source or the target but never both, so a change of both means that another was opened. */
export const isAnotherProblem = (problem: Problem, previous: Problem): boolean =>
  problem.source !== previous.source && problem.target !== previous.target;

/** Shows `change` applied to the problem as it was when the gesture began. */
export function preview(gesture: Gesture, change: Edit, draft = gesture.quick): void {
  if (useDocument.getState().gesture !== gesture) commit();
  useDocument.setState(({ committed }) => ({ problem: change(committed), gesture, draft }));
}

/** Ends the present gesture, if it is `only` or none is named, and keeps its result. */
export function commit(only?: Gesture): void {
  const { problem, committed, gesture } = useDocument.getState();
  if (!gesture || (only && only !== gesture)) return;
  useDocument.setState(atRest(isSame(problem, committed) ? committed : problem));
}

export function cancel(gesture: Gesture): void {
  useDocument.setState((state) => (state.gesture === gesture ? atRest(state.committed) : state));
}

export function edit(change: Edit): void {
  const gesture = { quick: false };
  preview(gesture, change);
  commit(gesture);
}

export function undo(): void {
  commit();
  useDocument.temporal.getState().undo();
}

export function redo(): void {
  commit();
  useDocument.temporal.getState().redo();
}

export const forgetHistory = (): void => useDocument.temporal.getState().clear();

export function useHistory(): { canUndo: boolean; canRedo: boolean } {
  const midGesture = useDocument(({ problem, committed }) => problem !== committed);
  const canUndo = useStore(useDocument.temporal, ({ pastStates }) => pastStates.length > 0) || midGesture;
  return { canUndo, canRedo: useStore(useDocument.temporal, ({ futureStates }) => futureStates.length > 0) };
}
