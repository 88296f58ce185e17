import type { ReactNode } from "react";
import { useShallow } from "zustand/react/shallow";
import { rowsOf } from "../../../math/linalg/vector.ts";
import { dimensionOf, horizonOf } from "../../../math/model.ts";
import { useClock } from "../../foundation/state/clock.ts";
import { useScene } from "../scene/scene.ts";
import type { Submission } from "./submission.ts";

const MAX_DOTS = 3000;
/** The points of a time show while the clock is within this share of the horizon from it. A batch has few at each. */
const NEAR = { paths: 0.01, batch: 0.05 };

export default function SubmissionDots({ submission }: { readonly submission: Submission }): ReactNode {
  const { problem, plane } = useScene();
  const { dimension, slices, isBatch } = submission;
  const horizon = horizonOf(problem.protocol);
  // Compared shallowly, so that the dots are drawn again when other times come near, and not on every frame.
  const near = useClock(
    useShallow(({ time }) => {
      const gap = ({ t = horizon }: { t?: number }): number => Math.abs(t - time);
      return slices
        .filter((slice) => gap(slice) <= NEAR[isBatch ? "batch" : "paths"] * horizon)
        .sort((a, b) => gap(a) - gap(b))
        .slice(0, isBatch ? MAX_DOTS : 1);
    }),
  );
  if (dimension !== dimensionOf(problem)) return null;
  const dots = near.flatMap(({ t = horizon, x }) =>
    rowsOf(x.subarray(0, MAX_DOTS * dimension), dimension).map((point) => plane.project(point, t)),
  );
  return dots.length > 0 && <path className="submission" d={plane.dots(dots.slice(0, MAX_DOTS))} />;
}
