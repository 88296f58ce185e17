/**
 * The Keep learning mode. After each edit, learning continues from the current protocol, and its changes join that
 * edit's undo step.
 */

import type { Protocol } from "../../../math/model.ts";
import { whyNotLearnable } from "../../../problem/learning.ts";
import type { Problem } from "../../../problem/problem.ts";
import { NewestRequestQueue } from "../../../workers/newest-request.ts";
import {
  amendProtocol,
  commit,
  currentProblem,
  edit,
  useDocument,
  type DocumentState,
} from "../../foundation/state/document.ts";
import { setKeepLearning, useView } from "../../foundation/state/view.ts";
import { rememberAnchor, withAnchor } from "./anchors.ts";
import type { Start } from "./learner.worker.ts";
import { revealGuides } from "./learning.ts";
import { isSameTask, recordOutcome, recordProgress, reportFailure, setPhase, startLearner } from "./progress.ts";

/** The view is refitted only when a guide point lands far outside it, so that it does not jump between drags. */
const REFIT_FRACTION = 1.1;

interface State {
  /**
   * - `starting`: learning that no edit caused is under way. Its first change becomes an undo step of its own.
   * - `following`: learning is under way, and its changes join the present gesture or the last undo step.
   * - `resting`: nothing is learned until the next edit.
   */
  readonly name: "starting" | "following" | "resting";
  /**
   * The problem that learning last started from or produced. An edit that does not affect what learning would find,
   * such as a rename, is ignored.
   */
  readonly problem: Problem;
}

type Event =
  | { readonly type: "switchedOn" | "ended" }
  | { readonly type: "documentChanged"; readonly now: DocumentState; readonly old: DocumentState }
  | { readonly type: "protocolShown"; readonly problem: Problem; readonly changedHistory: boolean };

/** The next state, and the effects that go with it. */
interface Transition {
  readonly state: State;
  /** Whether to drop the present run, so that none of its results is shown any more. */
  readonly drop?: boolean;
  readonly start?: Start;
  readonly refit?: boolean;
}

const rest = (problem: Problem): Transition => ({ state: { name: "resting", problem }, drop: true });

const learn = (state: State, before: Protocol, drop: boolean): Transition =>
  whyNotLearnable(state.problem)
    ? rest(state.problem)
    : { state, drop, start: { problem: withAnchor(state.problem), before } };

function transition(state: State, event: Event): Transition {
  switch (event.type) {
    case "switchedOn":
      return learn({ ...state, name: "starting" }, state.problem.protocol, false);
    case "documentChanged":
      return afterChange(state, event.now, event.old);
    case "protocolShown":
      return { state: { name: event.changedHistory ? "following" : state.name, problem: event.problem } };
    case "ended":
      return rest(state.problem);
  }
}

function afterChange(state: State, now: DocumentState, old: DocumentState): Transition {
  const { problem, gesture, history, amended } = now;
  const isUndoOrRedo = history.present === old.history.past.at(-1) || history.present === old.history.future[0];
  if (isUndoOrRedo || now.opening !== old.opening) return rest(problem);
  if (isSameTask(problem, state.problem)) return { state, refit: old.amended && !gesture && state.name === "resting" };
  const isCancelledGesture = !gesture && history === old.history;
  if (isCancelledGesture) return rest(problem);
  const before = (gesture ? history.present.problem : problem).protocol;
  // While the user drags part of the protocol, such as a guide point, learning waits so that it does not move that
  // part.
  if (gesture && problem.protocol !== (amended ?? before)) return rest(state.problem);
  // If the edit changed the protocol, drop the current run, whose result would overwrite the edit. Otherwise let the
  // run finish, because a steady drag would never show a result if every move dropped the run.
  return learn({ name: "following", problem }, before, problem.protocol !== state.problem.protocol);
}

/** Keeps learning until `setKeepLearning(false)` is called. Opening another document also calls it. */
export function startKeepLearning(): void {
  if (useView.getState().keepLearning) return;
  commit();
  setKeepLearning(true);
  const worker = startLearner();
  let state: State = { name: "resting", problem: currentProblem() };
  let isOwnEdit = false;
  const runs = new NewestRequestQueue<Start>({
    serve: run,
    onError(error) {
      reportFailure(error);
      setKeepLearning(false);
    },
  });

  function dispatch(event: Event): void {
    const next = transition(state, event);
    state = next.state;
    if (next.drop) runs.cancel();
    if (next.start) runs.submit(next.start);
    if (next.drop || next.start) setPhase(next.start ? "following" : "idle");
    if (next.refit) revealGuides(REFIT_FRACTION);
  }

  async function run(start: Start, dropped: AbortSignal): Promise<void> {
    const from = state.problem.protocol;
    for (let isFirst = true; !runs.waiting && !dropped.aborted; isFirst = false) {
      const progress = await worker.call((job) => job.advance(Infinity, isFirst ? { ...start, from } : undefined));
      dropped.throwIfAborted();
      rememberAnchor(progress.best, start.problem);
      show(progress.best);
      recordProgress(progress, isFirst);
      if (!progress.done || runs.waiting) continue;
      recordOutcome();
      dispatch({ type: "ended" });
      // Do not refit the view while the user is still dragging a handle.
      if (!useDocument.getState().gesture) revealGuides(REFIT_FRACTION);
    }
  }

  function show(protocol: Protocol): void {
    const old = useDocument.getState();
    isOwnEdit = true;
    if (state.name === "starting") edit((problem) => ({ ...problem, protocol }));
    else amendProtocol(protocol);
    isOwnEdit = false;
    const { problem, history } = useDocument.getState();
    dispatch({ type: "protocolShown", problem, changedHistory: history !== old.history });
  }

  const unsubscribers = [
    useDocument.subscribe((now, old) => isOwnEdit || dispatch({ type: "documentChanged", now, old })),
    useView.subscribe(({ keepLearning }) => {
      if (keepLearning) return;
      for (const unsubscribe of unsubscribers) unsubscribe();
      dispatch({ type: "ended" });
      worker.terminate();
    }),
  ];
  dispatch({ type: "switchedOn" });
}
