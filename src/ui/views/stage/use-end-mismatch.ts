import { mayMissRequestedEnds } from "../../../math/model.ts";
import { useComparing } from "../../foundation/state/document.ts";
import { useBridgeProblem, type Slot } from "../../foundation/state/run.ts";
import { fixed } from "../../foundation/text/format.ts";
import { useAnalysis } from "../../services/analysis/use-analysis.ts";

const THROTTLE_MILLISECONDS = 250;

/**
 * A sentence that says how far a Schrödinger bridge's actual start and end are from the requested ones. Other couplings
 * match both exactly, so they get no sentence.
 */
export function useEndMismatch(slot: Slot): { readonly sentence?: string; readonly stale: boolean } {
  const problem = useBridgeProblem(slot);
  const comparing = useComparing();
  const applies = mayMissRequestedEnds(problem) && (comparing || slot === "current");
  const { result, error, stale } = useAnalysis(
    () => (applies ? { label: "Measuring the ends", problem, ask: (worker) => worker.endMismatch() } : null),
    [problem, applies],
    THROTTLE_MILLISECONDS,
  );
  if (!applies || error) return { stale };
  const [start, end] = [result?.source, result?.target].map((estimate) => (estimate ? fixed(estimate.value, 2) : "…"));
  const subject = comparing
    ? `${slot === "pinned" ? "A" : "B"}'s actual start and end (shaded)`
    : "The actual start and end (shaded)";
  const sentence = `${subject} differ from the outlines by a KL divergence of ${start} at the start and ${end} at the end. More noise brings them closer.`;
  return { sentence, stale };
}
