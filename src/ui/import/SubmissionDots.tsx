import type { ReactNode } from "react";
import { rowsOf } from "../../math/linalg/vector.ts";
import { dimensionOf, horizonOf } from "../../math/model.ts";
import { useScene } from "../scene/scene.ts";
import { useClock } from "../state/clock.ts";
import { useGrading } from "./submission.ts";

const MAX_DOTS = 3000;
/** The points of a time show while the clock is within this share of the horizon from it. */
const NEAR = 0.01;

export function SubmissionDots(): ReactNode {
  const { problem, plane } = useScene();
  const submission = useGrading((grading) => grading.submission);
  const horizon = horizonOf(problem.protocol);
  const slice = useClock(({ time }) => {
    const gap = ({ t = horizon }: { t?: number }): number => Math.abs(t - time);
    return submission?.slices
      .filter((candidate) => gap(candidate) <= NEAR * horizon)
      .sort((a, b) => gap(a) - gap(b))[0];
  });
  if (!slice || submission?.dimension !== dimensionOf(problem)) return null;
  const points = rowsOf(slice.x.subarray(0, MAX_DOTS * submission.dimension), submission.dimension);
  return (
    <path className="submission" d={plane.dots(points.map((point) => plane.project(point, slice.t ?? horizon)))} />
  );
}
