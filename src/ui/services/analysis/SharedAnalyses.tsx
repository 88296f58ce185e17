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

const FIGURE_THROTTLE_MILLISECONDS = 250;

/** `isOutdated` is set during a drag, when no newer result is on its way yet. */
type RiskAnalysis = Analysis<RiskVerdict[]> & { readonly isOutdated?: boolean };

const MetricsContext = createContext<Record<Slot, Analysis<Metrics>>>({
  pinned: { stale: false },
  current: { stale: true },
});
const ProbeContext = createContext<Analysis<ProbeReading | null>>({ stale: false });

const RisksContext = createContext<Record<Slot, RiskAnalysis>>({ pinned: { stale: false }, current: { stale: false } });

/** One verdict per obstacle, of both protocols. */
export const useRisks = (): Record<Slot, RiskAnalysis> => use(RisksContext);
/** The metrics of both protocols. */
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
  // The first picture has the network and the processor to itself.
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
    FIGURE_THROTTLE_MILLISECONDS,
  );
}

/** Counting paths would take the processor from a drag, so the risks wait for its end, and are faded until then. */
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
    FIGURE_THROTTLE_MILLISECONDS,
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
