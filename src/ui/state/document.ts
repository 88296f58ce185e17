import { temporal } from "zundo";
import { create, useStore } from "zustand";
import { horizonOf } from "../../math/model.ts";
import type { Edit } from "../../problem/edits/edit.ts";
import { e1Baseline } from "../../problem/presets/corridor.ts";
import { isSame, type Problem } from "../../problem/problem.ts";

/** A drag, a held key or the typing in one field. However many problems it previews, it is one step of the history. */
export interface Gesture {
  /** Whether it comes fast enough that a slow device should show fewer particles. */
  readonly quick: boolean;
}

interface Work {
  /** What is shown. */
  readonly problem: Problem;
  /** The problem before the present gesture. Only changes to this enter the history. */
  readonly settled: Problem;
  readonly gesture: Gesture | null;
  /** Whether more previews are about to follow. */
  readonly draft: boolean;
}

const HISTORY_LENGTH = 200;

const at = (problem: Problem): Work => ({ problem, settled: problem, gesture: null, draft: false });

export const useWork = create<Work>()(
  temporal(() => at(e1Baseline()), {
    limit: HISTORY_LENGTH,
    partialize: ({ settled }) => at(settled),
    equality: (past, present) => past.settled === present.settled,
  }),
);

export const useProblem = <Part>(select: (problem: Problem) => Part): Part => useWork(({ problem }) => select(problem));
export const currentProblem = (): Problem => useWork.getState().problem;
export const currentHorizon = (): number => horizonOf(currentProblem().protocol);

/** An edit changes one end at most, so a change of both brought another problem. */
export const isAnotherProblem = (problem: Problem, previous: Problem): boolean =>
  problem.source !== previous.source && problem.target !== previous.target;

/** Shows `change` applied to the problem as it was when the gesture began. */
export function preview(gesture: Gesture, change: Edit, draft = gesture.quick): void {
  if (useWork.getState().gesture !== gesture) settle();
  useWork.setState(({ settled }) => ({ problem: change(settled), gesture, draft }));
}

/** Ends the present gesture, if it is `only` or none is named, and keeps its result. */
export function settle(only?: Gesture): void {
  const { problem, settled, gesture } = useWork.getState();
  if (!gesture || (only && only !== gesture)) return;
  useWork.setState(at(isSame(problem, settled) ? settled : problem));
}

export function cancel(gesture: Gesture): void {
  useWork.setState((work) => (work.gesture === gesture ? at(work.settled) : work));
}

export function edit(change: Edit): void {
  const gesture = { quick: false };
  preview(gesture, change);
  settle(gesture);
}

export function undo(): void {
  settle();
  useWork.temporal.getState().undo();
}

export function redo(): void {
  settle();
  useWork.temporal.getState().redo();
}

export const forgetHistory = (): void => useWork.temporal.getState().clear();

export function useHistory(): { canUndo: boolean; canRedo: boolean } {
  const midGesture = useWork(({ problem, settled }) => problem !== settled);
  const canUndo = useStore(useWork.temporal, ({ pastStates }) => pastStates.length > 0) || midGesture;
  return { canUndo, canRedo: useStore(useWork.temporal, ({ futureStates }) => futureStates.length > 0) };
}
