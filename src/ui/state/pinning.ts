import { isSame, type Problem } from "../../problem/problem.ts";
import { currentProblem, edit, useWork } from "./document.ts";
import { notify } from "./notices.ts";
import { useLab } from "./view.ts";

/** A step of the history that changed A too. */
interface Crossing {
  readonly to: Problem;
  readonly was: Problem | null;
  readonly became: Problem | null;
}

/** By the problem that the step began from. */
const crossings = new WeakMap<Problem, Crossing>();

/** A is no part of the history, so a step that replaces it must say so for undo and redo to carry it along. */
export function recordCrossing(from: Problem, was: Problem | null): void {
  const [to, became] = [currentProblem(), useLab.getState().pinned];
  if (from !== to && was !== became) crossings.set(from, { to, was, became });
}

/** Runs one step of the history that may replace A as well. */
export function carryingPinned(step: () => void): void {
  const [from, was] = [currentProblem(), useLab.getState().pinned];
  step();
  recordCrossing(from, was);
}

/** What A becomes when such a step is undone or redone. Undefined for any other change, or if A has changed since. */
export function pinnedAcross(from: Problem, to: Problem): Problem | null | undefined {
  const { pinned } = useLab.getState();
  const [undone, redone] = [crossings.get(to), crossings.get(from)];
  if (undone?.to === from && undone.became === pinned) return undone.was;
  return redone?.to === to && redone.was === pinned ? redone.became : undefined;
}

export function pinCurrent(): void {
  const { pinned } = useLab.getState();
  useLab.setState({ pinned: currentProblem() });
  if (!pinned || pinned.protocol === currentProblem().protocol) return;
  const action = { label: "Pin the earlier A again", run: () => useLab.setState({ pinned }) };
  notify({ topic: "pinned", kind: "info", title: "The protocol that you had is now A.", action });
}

/** Unpinning is no step of the history, so a notice offers A back, unless an undo or two would lead to it anyway. */
export function unpin(): void {
  const { pinned } = useLab.getState();
  useLab.setState({ pinned: null });
  const recent = [useWork.getState(), ...useWork.temporal.getState().pastStates.slice(-2)];
  if (recent.some(({ settled }) => isSame(pinned, settled))) return;
  const action = { label: "Pin it again", run: () => useLab.setState({ pinned }) };
  notify({ topic: "pinned", kind: "info", title: "Protocol A was unpinned.", action });
}

/** Makes A the problem that is edited and exported, and pins the other. */
export function swapWithPinned(): void {
  const [{ pinned }, current] = [useLab.getState(), currentProblem()];
  if (!pinned) return;
  carryingPinned(() => {
    edit(() => pinned);
    useLab.setState({ pinned: current, angles: {} });
  });
}
