import type { ReactNode } from "react";
import { useShallow } from "zustand/react/shallow";
import { dimensionOf, horizonOf } from "../../../math/model.ts";
import { useClock } from "../../foundation/state/clock.ts";
import { Dots, slicesNear } from "../scene/Dots.tsx";
import { useScene } from "../scene/scene.ts";
import type { Submission } from "./submission.ts";

export default function SubmissionDots({ submission }: { readonly submission: Submission }): ReactNode {
  const { problem, plane } = useScene();
  const horizon = horizonOf(problem.protocol);
  // The shallow comparison re-renders the dots only when the set of nearby times changes, and not on every frame.
  const near = useClock(useShallow(({ time }) => slicesNear(submission, time, horizon)));
  return submission.dimension === dimensionOf(problem) && <Dots slices={near} {...{ plane, horizon }} />;
}
