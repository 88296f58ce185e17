import type { ReactNode } from "react";
import type { Slot } from "../../foundation/state/run.ts";
import { percent } from "../../foundation/text/format.ts";
import { useRisks } from "../../services/analysis/SharedAnalyses.tsx";
import { staleClass } from "../../services/analysis/use-analysis.ts";
import { useScene } from "../scene/scene.ts";

/** How far the label is below the obstacle's centre, in pixels. This keeps it clear of the obstacle's handle. */
const BELOW = 24;

/** Labels each obstacle with the share of paths that enter it. */
export function ObstacleRisks({ slot }: { readonly slot: Slot }): ReactNode {
  const { problem, plane, layers } = useScene();
  const { result, stale, isOutdated = false } = useRisks()[slot];
  const { obstacles } = problem.objective;
  const verdicts = layers.corridor && result?.length === obstacles.length ? result : [];
  return (
    <g className={staleClass(stale || isOutdated)} aria-busy={stale}>
      {verdicts.map(({ estimate: { value }, isMet, reading }, n) => {
        const { x, y } = plane.place(obstacles[n].position);
        return (
          <text
            key={n}
            className={`risk caption ${isMet === false ? "exceeded" : ""}`}
            x={x}
            y={y + BELOW}
            role="img"
            aria-label={`Obstacle ${n + 1}: ${reading}`}
          >
            {verdicts.length > 1 && `No. ${n + 1}: `}
            {percent(value, value < 0.1 ? 1 : 0)} {verdicts.length > 1 ? "enter" : "of paths enter"}
          </text>
        );
      })}
    </g>
  );
}
