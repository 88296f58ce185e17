/** Pins, unpins and swaps protocol A. A is not in the undo history, so the steps that replace it are recorded here. */

import { isSame, type Problem } from "../../problem/problem.ts";
import { currentProblem, edit, useDocument } from "./document.ts";
import { notify } from "./notices.ts";
import { forgetAngles, setPinned, useView } from "./view.ts";

/** A step of the history that changed A too. */
interface PinChange {
  readonly to: Problem;
  readonly was: Problem | null;
  readonly became: Problem | null;
}

/** By the problem that the step began from. */
const pinChanges = new WeakMap<Problem, PinChange>();

/** Records that the step from `from` to the present problem also replaced A, which was `was`. */
export function recordPinChange(from: Problem, was: Problem | null): void {
  const [to, became] = [currentProblem(), useView.getState().pinned];
  if (from !== to && was !== became) pinChanges.set(from, { to, was, became });
}

/** Runs one step of the history that may replace A as well. */
export function carryingPinned(step: () => void): void {
  const [from, was] = [currentProblem(), useView.getState().pinned];
  step();
  recordPinChange(from, was);
}

/** What A becomes when such a step is undone or redone. Undefined for any other change, or if A has changed since. */
export function pinnedAcross(from: Problem, to: Problem): Problem | null | undefined {
  const { pinned } = useView.getState();
  const [undone, redone] = [pinChanges.get(to), pinChanges.get(from)];
  if (undone?.to === from && undone.became === pinned) return undone.was;
  return redone?.to === to && redone.was === pinned ? redone.became : undefined;
}

export function pinCurrent(): void {
  const { pinned } = useView.getState();
  setPinned(currentProblem());
  if (!pinned || pinned.protocol === currentProblem().protocol) return;
  const action = { label: "Pin the earlier A again", run: () => setPinned(pinned) };
  notify({ topic: "pinned", kind: "info", title: "The protocol that you had is now A.", action });
}

/** Unpinning cannot be undone, so a notice offers A back, unless an undo or two would lead to that problem anyway. */
export function unpin(): void {
  const { pinned } = useView.getState();
  setPinned(null);
  const recent = [useDocument.getState(), ...useDocument.temporal.getState().pastStates.slice(-2)];
  if (recent.some(({ committed }) => isSame(pinned, committed))) return;
  const action = { label: "Pin it again", run: () => setPinned(pinned) };
  notify({ topic: "pinned", kind: "info", title: "Protocol A was unpinned.", action });
}

/** Makes A the problem that is edited and exported, and pins the other. */
export function swapWithPinned(): void {
  const [{ pinned }, current] = [useView.getState(), currentProblem()];
  if (!pinned) return;
  carryingPinned(() => {
    edit(() => pinned);
    setPinned(current);
    forgetAngles();
  });
}
