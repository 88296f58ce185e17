/** The results that several panels show, each computed once. */

import { proxy } from "comlink";
import { createContext, use, useMemo, type ReactNode } from "react";
import { horizonOf } from "../../../math/model.ts";
import { isLarge } from "../../../problem/limits.ts";
import { useCoarseTime } from "../../foundation/state/clock.ts";
import { useComparing } from "../../foundation/state/document.ts";
import { useBridgeProblem, useSlotProblem, type Slot } from "../../foundation/state/run.ts";
import { useStageStatus } from "../../foundation/state/stage-status.ts";
import { useView } from "../../foundation/state/view.ts";
import type { Figures, ProbeReading } from "./analysis-worker.ts";
import { useAnalysis, type Analysis } from "./use-analysis.ts";

const FIGURE_THROTTLE_MILLISECONDS = 250;

const FiguresContext = createContext<Record<Slot, Analysis<Figures>>>({
  pinned: { stale: false },
  current: { stale: true },
});
const ProbeContext = createContext<Analysis<ProbeReading | null>>({ stale: false });

/** The figures of both protocols. */
export const useFigures = (): Record<Slot, Analysis<Figures>> => use(FiguresContext);
export const useProbeReading = (): Analysis<ProbeReading | null> => use(ProbeContext);

export function SharedAnalyses({ children }: { readonly children: ReactNode }): ReactNode {
  const current = useFiguresOf("current");
  const pinned = useFiguresOf("pinned");
  const figures = useMemo(() => ({ current, pinned }), [current, pinned]);
  return (
    <FiguresContext value={figures}>
      <ProbeContext value={useProbeAnalysis()}>{children}</ProbeContext>
    </FiguresContext>
  );
}

function useFiguresOf(slot: Slot): Analysis<Figures> {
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
            label: slot === "pinned" ? "Computing A's figures" : "Computing the figures",
            problem,
            ask: (worker, report) =>
              worker.figures({ objective, blocks }, isLarge(problem) ? proxy(report) : undefined),
          }
        : null,
    [problem, objective, blocks, wanted, slot],
    FIGURE_THROTTLE_MILLISECONDS,
  );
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
