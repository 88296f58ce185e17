import { useMemo, type ReactNode } from "react";
import { dimensionOf } from "../../math/model.ts";
import { atomCount } from "../../problem/limits.ts";
import { useFigures } from "../analysis/SharedAnalyses.tsx";
import { seriesOf } from "../charts/curves.ts";
import { pointAt } from "../charts/series.ts";
import { useCoarseTime } from "../state/clock.ts";
import { useSlotProblem, type Slot } from "../state/run.ts";
import { fixed } from "../text/format.ts";
import { GLOSSARY } from "../text/glossary.ts";

/** The picture in words, for those who cannot see it. */
export function StageSummary({ slot, id }: { readonly slot: Slot; readonly id: string }): ReactNode {
  const problem = useSlotProblem(slot);
  const { result, stale } = useFigures()[slot];
  const figures = stale ? undefined : result;
  const time = useCoarseTime();
  const now = useMemo(
    () =>
      (["spread", "commitment", "overlap"] as const).flatMap((name) =>
        seriesOf(name, figures).map((series) => `${GLOSSARY[name].label} ${fixed(pointAt(series, time).y, 2)}.`),
      ),
    [figures, time],
  );
  return (
    <p id={id} className="visually-hidden">
      A {dimensionOf(problem)}-dimensional cloud at time {fixed(time, 2)}. Starts: {atomCount(problem.source)}. Guide
      points: {problem.protocol.intervals.length}. Endings: {problem.target.components.length}.{" "}
      {problem.waypoints.length > 0 && `Waypoints: ${problem.waypoints.length}. `}
      {now.join(" ")} Arrow keys pan, and Tab moves to the handles.
    </p>
  );
}
