/** The results that several panels show, each computed once. */

import { proxy } from "comlink";
import { createContext, use, useMemo, type ReactNode } from "react";
import { useShallow } from "zustand/react/shallow";
import { bridgeProblemOf, horizonOf } from "../../../math/model.ts";
import { isLarge } from "../../../problem/limits.ts";
import type { RiskVerdict } from "../../../problem/risk-verdicts.ts";
import { useCoarseTime } from "../../foundation/state/clock.ts";
import { useComparing, useDocument } from "../../foundation/state/document.ts";
import { useBridgeProblem, useSlotProblem, type Slot } from "../../foundation/state/run.ts";
import { useStageStatus } from "../../foundation/state/stage-status.ts";
import { useView } from "../../foundation/state/view.ts";
import type { Metrics, ProbeReading } from "./analysis-worker.ts";
import { useAnalysis, type Analysis } from "./use-analysis.ts";

const METRICS_THROTTLE_MILLISECONDS = 250;

/** `isOutdated` is true during a drag, when the problem has changed but the risks are not being recomputed yet. */
type RiskAnalysis = Analysis<RiskVerdict[]> & { readonly isOutdated?: boolean };

const MetricsContext = createContext<Record<Slot, Analysis<Metrics>>>({
  pinned: { stale: false },
  current: { stale: true },
});
const ProbeContext = createContext<Analysis<ProbeReading | null>>({ stale: false });

const RisksContext = createContext<Record<Slot, RiskAnalysis>>({ pinned: { stale: false }, current: { stale: false } });

/** The risk verdict of each obstacle, for protocol A and for the edited protocol. */
export const useRisks = (): Record<Slot, RiskAnalysis> => use(RisksContext);
/** The metrics of protocol A and of the edited protocol. */
export const useMetrics = (): Record<Slot, Analysis<Metrics>> => use(MetricsContext);
export const useProbeReading = (): Analysis<ProbeReading | null> => use(ProbeContext);

export function SharedAnalyses({ children }: { readonly children: ReactNode }): ReactNode {
  const current = useMetricsOf("current");
  const pinned = useMetricsOf("pinned");
  const metrics = useMemo(() => ({ current, pinned }), [current, pinned]);
  const currentRisks = useRisksOf("current");
  const pinnedRisks = useRisksOf("pinned");
  const risks = useMemo(() => ({ current: currentRisks, pinned: pinnedRisks }), [currentRisks, pinnedRisks]);
  return (
    <MetricsContext value={metrics}>
      <ProbeContext value={useProbeAnalysis()}>
        <RisksContext value={risks}>{children}</RisksContext>
      </ProbeContext>
    </MetricsContext>
  );
}

function useMetricsOf(slot: Slot): Analysis<Metrics> {
  const problem = useBridgeProblem(slot);
  const { objective, blocks } = useSlotProblem(slot);
  const comparing = useComparing();
  // Wait for the stage's first frame, so that the metrics do not compete with it for the network and the processor.
  const started = useStageStatus((status) => status.started);
  const wanted = useView((view) => started || view.mode !== "stage") && (slot === "current" || comparing);
  return useAnalysis(
    () =>
      wanted
        ? {
            label: slot === "pinned" ? "Computing A's metrics" : "Computing the metrics",
            problem,
            ask: (worker, report) =>
              worker.metrics({ objective, blocks }, isLarge(problem) ? proxy(report) : undefined),
          }
        : null,
    [problem, objective, blocks, wanted, slot],
    METRICS_THROTTLE_MILLISECONDS,
  );
}

/**
 * Estimating risks simulates many paths, which would slow down a drag. So the risks are recomputed only when the drag
 * ends, and the old values are shown faded until then.
 */
function useRisksOf(slot: Slot): RiskAnalysis {
  const shown = useSlotProblem(slot);
  const settled = useDocument(({ draft, history: { present } }) =>
    draft && slot === "current" ? present.problem : shown,
  );
  const problem = useShallow(bridgeProblemOf)(settled);
  const { objective } = settled;
  const comparing = useComparing();
  const started = useStageStatus((status) => status.started);
  const wanted =
    useView((view) => started || view.mode !== "stage") &&
    objective.obstacles.length > 0 &&
    (slot === "current" || comparing);
  const analysis = useAnalysis(
    () => (wanted ? { label: "Counting paths in obstacles", problem, ask: (worker) => worker.risks(objective) } : null),
    [problem, objective, wanted],
    METRICS_THROTTLE_MILLISECONDS,
  );
  const isOutdated = shown !== settled;
  return useMemo(() => ({ ...analysis, isOutdated }), [analysis, isOutdated]);
}

function useProbeAnalysis(): Analysis<ProbeReading | null> {
  const problem = useBridgeProblem("current");
  const { guidance } = useSlotProblem("current").simulation;
  const point = useView((view) => view.probe?.point);
  const axes = useView((view) => view.axes);
  const time = Math.min(useCoarseTime(), horizonOf(problem.protocol));
  return useAnalysis(
    () =>
      point
        ? {
            label: "Reading the probe",
            problem,
            quick: true,
            ask: (worker) => worker.probe(time, point, axes, guidance),
          }
        : null,
    [problem, point, axes, time, guidance],
  );
}
