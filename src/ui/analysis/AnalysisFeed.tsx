import { useEffect, useMemo } from "react";
import { create } from "zustand";
import { useCoarseTime } from "../state/clock.ts";
import { useBridgeProblem, useSlotProblem, type Slot } from "../state/run.ts";
import { useStageStatus } from "../state/stage-status.ts";
import { useView } from "../state/view.ts";
import type { AnalysisRequest } from "./analysis-queue.ts";
import type { Figures, ProbeReading } from "./analysis-worker.ts";
import { useAnalysis, type Analysis } from "./use-analysis.ts";

const FIGURE_THROTTLE_MILLISECONDS = 250;

/** The figures of both protocols, for every panel that shows them. */
export const useFigures = create<Record<Slot, Analysis<Figures>>>(() => ({
  pinned: { stale: false },
  current: { stale: true },
}));

export const useProbeReading = create<Analysis<ProbeReading | null>>(() => ({ stale: false }));

const publishFigures = (slot: Slot, figures: Analysis<Figures>): void => useFigures.setState({ [slot]: figures });
const publishProbeReading = (reading: Analysis<ProbeReading | null>): void => useProbeReading.setState(reading);

/** Renders nothing. It keeps one protocol's figures up to date in `useFigures`. */
export function FigureFeed({ slot }: { readonly slot: Slot }): null {
  const problem = useBridgeProblem(slot);
  const { objective, blocks } = useSlotProblem(slot);
  // The first picture has the network and the processor to itself.
  const started = useStageStatus((status) => status.started);
  const present = useView((view) => (started || view.mode !== "stage") && (slot === "current" || view.pinned !== null));
  const request = useMemo(
    (): AnalysisRequest<Figures> | null =>
      present ? { problem, ask: (worker) => worker.figures({ objective, blocks }) } : null,
    [problem, objective, blocks, present],
  );
  const { result, error, stale } = useAnalysis(request, FIGURE_THROTTLE_MILLISECONDS);
  useEffect(() => publishFigures(slot, { result, error, stale }), [slot, result, error, stale]);
  return null;
}

/** Renders nothing. It keeps `useProbeReading` up to date. */
export function ProbeFeed(): null {
  const problem = useBridgeProblem("current");
  const point = useView((view) => view.probe?.point);
  const axes = useView((view) => view.axes);
  const time = useCoarseTime();
  const request = useMemo(
    (): AnalysisRequest<ProbeReading | null> | null =>
      point ? { problem, ask: (worker) => worker.probe(time, point, axes) } : null,
    [problem, point, axes, time],
  );
  const { result, error, stale } = useAnalysis(request);
  useEffect(() => publishProbeReading({ result, error, stale }), [result, error, stale]);
  return null;
}
