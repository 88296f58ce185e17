/** The document that is open. An edit is previewed during a gesture, then committed as one step of its history. */

import { useMemo } from "react";
import { create } from "zustand";
import {
  newDocument,
  newId,
  withStep,
  type LabDocument,
  type OpenLesson,
  type Snapshot,
  type UndoHistory,
} from "../../../formats/document.ts";
import { horizonOf, type Protocol } from "../../../math/model.ts";
import type { Edit } from "../../../problem/edits/edit.ts";
import { withoutOutdatedDescription } from "../../../problem/presets/descriptions.ts";
import { windingCorridor } from "../../../problem/presets/winding-corridor.ts";
import { isSame, type Problem } from "../../../problem/problem.ts";
import { timeScaleOf, type TimeScale } from "../text/time-scale.ts";

/** A drag, a held key, or the typing in one field. A gesture may preview many changes, but it makes one undo step. */
export interface Gesture {
  /** Whether the previews come in quick succession, so that a slow device should draw fewer particles. */
  readonly quick: boolean;
  /** Whether the gesture also pins the problem that it started from as protocol A, in the same undo step. */
  readonly pins?: boolean;
}

/**
 * The period from opening a document to leaving it. A result is shown only during the opening in which it was computed,
 * so it can never appear over another document.
 */
export interface Opening {
  /** Increases by one each time that this page opens a document. */
  readonly serial: number;
  /** Aborted when the user leaves the document. */
  readonly controller: AbortController;
}

/**
 * `problem` and `pinned` are what is on screen. During a gesture they include changes that are not yet in the history.
 */
export interface DocumentState extends LabDocument, Snapshot {
  readonly opening: Opening;
  readonly gesture: Gesture | null;
  /** Whether more previews are about to follow. */
  readonly draft: boolean;
  /** The protocol that was last passed to `amendProtocol` during this gesture. */
  readonly amended?: Protocol;
}

/** Returns the state of a document in which no drag or other edit is under way. */
function atRest(history: UndoHistory): Omit<DocumentState, "id" | "lesson" | "opening"> {
  return { ...history.present, history, gesture: null, draft: false, amended: undefined };
}

function opened({ id, history, lesson }: LabDocument, serial: number): DocumentState {
  return { ...atRest(history), id, lesson, opening: { serial, controller: new AbortController() } };
}

export const firstDocument = (): LabDocument => newDocument({ problem: windingCorridor() });

export const useDocument = create<DocumentState>(() => opened(firstDocument(), 0));

export const useProblem = <Part>(select: (problem: Problem) => Part): Part =>
  useDocument(({ problem }) => select(problem));
export const useComparing = (): boolean => useDocument(({ pinned }) => pinned !== null);
/**
 * The serial number of the current opening. Use it as a React key to reset a component whenever a document is opened.
 */
export const useOpening = (): number => useDocument(({ opening }) => opening.serial);
export const currentProblem = (): Problem => useDocument.getState().problem;
export const currentHorizon = (): number => horizonOf(currentProblem().protocol);
/** A signal that is aborted when the user leaves the open document. */
export const documentSignal = (): AbortSignal => useDocument.getState().opening.controller.signal;

/**
 * The undo history as it would be if the current gesture were committed. If nothing has changed, this returns the
 * existing history object.
 */
function historyAfterCommit({ problem, pinned, history }: DocumentState): UndoHistory {
  const { present } = history;
  if (isSame(problem, present.problem) && isSame(pinned, present.pinned)) return history;
  return withStep(history, { problem: withoutOutdatedDescription(problem, present.problem), pinned });
}

/** The open document, including the uncommitted changes of a gesture that is in progress. */
export function currentDocument(): LabDocument {
  const state = useDocument.getState();
  return { id: state.id, history: historyAfterCommit(state), lesson: state.lesson };
}

/** Only `showDocument` should call this, because the view must be updated together with the document. */
export function replaceDocument(document: LabDocument): void {
  const { controller, serial } = useDocument.getState().opening;
  useDocument.setState(opened(document, serial + 1));
  controller.abort();
}

/**
 * Gives the open document a new id. This separates it from a version that another browser tab has edited differently.
 */
export const forkDocument = (): void => useDocument.setState({ id: newId() });

export const setLesson = (lesson: OpenLesson): void => useDocument.setState({ lesson });

/** Shows `change` applied to the problem as it was when the gesture began. */
export function preview(gesture: Gesture, change: Edit, draft = gesture.quick): void {
  if (useDocument.getState().gesture !== gesture) commit();
  const { history, amended } = useDocument.getState();
  const { problem, pinned } = history.present;
  const changed = change(problem);
  const shown = amended && changed.protocol === problem.protocol ? { ...changed, protocol: amended } : changed;
  useDocument.setState({ problem: shown, pinned: gesture.pins ? problem : pinned, gesture, draft });
}

/**
 * Changes the protocol without adding an undo step. The change joins the current gesture, or the last undo step if
 * there is no gesture, so that one undo takes back an edit together with the learning that followed it.
 */
export function amendProtocol(protocol: Protocol): void {
  const { problem: shown, gesture, history } = useDocument.getState();
  const problem = { ...shown, protocol };
  useDocument.setState(
    gesture ? { problem, amended: protocol } : atRest({ ...history, present: { ...history.present, problem } }),
  );
}

/** Ends the current gesture, and records its result as an undo step. With `only`, any other gesture is left running. */
export function commit(only?: Gesture): void {
  const state = useDocument.getState();
  if (state.gesture && (!only || only === state.gesture)) useDocument.setState(atRest(historyAfterCommit(state)));
}

export function cancel(gesture: Gesture): void {
  useDocument.setState((state) => (state.gesture === gesture ? atRest(state.history) : state));
}

export function edit(change: Edit): void {
  const gesture = { quick: false };
  preview(gesture, change);
  commit(gesture);
}

/** Changes the problem, protocol A or both, as one undo step. */
export function editBoth(change: (present: Snapshot) => Snapshot): void {
  commit();
  const { history } = useDocument.getState();
  const next = change(history.present);
  if (!isSame(next, history.present)) useDocument.setState(atRest(withStep(history, next)));
}

export const pin = (pinned: Problem | null): void => editBoth(({ problem }) => ({ problem, pinned }));
export const pinCurrent = (): void => editBoth(({ problem }) => ({ problem, pinned: problem }));
export const unpin = (): void => pin(null);

export function undo(): void {
  commit();
  const { past, present, future } = useDocument.getState().history;
  const previous = past.at(-1);
  if (previous)
    useDocument.setState(atRest({ past: past.slice(0, -1), present: previous, future: [present, ...future] }));
}

export function redo(): void {
  commit();
  const {
    past,
    present,
    future: [next, ...future],
  } = useDocument.getState().history;
  if (next) useDocument.setState(atRest({ past: [...past, present], present: next, future }));
}

export function useHistory(): { canUndo: boolean; canRedo: boolean } {
  return {
    canUndo: useDocument(({ problem, history }) => history.past.length > 0 || problem !== history.present.problem),
    canRedo: useDocument(({ history }) => history.future.length > 0),
  };
}

export function useTimeScale(): TimeScale {
  const dataUnits = useProblem((problem) => problem.dataUnits);
  const breaks = useProblem(({ protocol }) => protocol.breaks);
  return useMemo(() => timeScaleOf({ dataUnits, protocol: { breaks } }), [dataUnits, breaks]);
}
