import { lazy, Suspense, type ReactNode } from "react";
import { useSnapshots } from "../../foundation/state/snapshots.ts";
import { useGrading } from "./submission.ts";

const SnapshotDots = lazy(() => import("./SnapshotDots.tsx"));
const SubmissionDots = lazy(() => import("./SubmissionDots.tsx"));

/** The user's own points on the stage: a submission while it is graded, or else the snapshots of a time course. */
export function OwnPoints(): ReactNode {
  const submission = useGrading((grading) => grading.submission);
  const hasSnapshots = useSnapshots(({ snapshots }) => snapshots.length > 0);
  return (
    <Suspense>{submission ? <SubmissionDots submission={submission} /> : hasSnapshots && <SnapshotDots />}</Suspense>
  );
}
