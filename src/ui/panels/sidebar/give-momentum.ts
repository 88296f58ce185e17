import { addMomentum } from "../../../problem/edits/momentum.ts";
import { currentProblem, editBoth } from "../../foundation/state/document.ts";
import { notify } from "../../foundation/state/notices.ts";
import { inspect } from "../../foundation/state/view.ts";

/**
 * Adds momentum to the problem. The same undo step unpins A, because A has no velocity coordinates and could not be
 * drawn beside the result.
 */
export function giveMomentum(): void {
  const hadDrift = currentProblem().protocol.intervals.some(({ sigma }) => sigma.flat().some(Boolean));
  editBoth(({ problem }) => ({ problem: addMomentum(problem), pinned: null }));
  inspect("momentum");
  if (hadDrift)
    notify({ topic: "document", kind: "info", title: "Momentum has replaced the drift σ. Undo brings it back." });
}
