import { lazy, Suspense, type ReactNode } from "react";
import { useSnapshots } from "../../foundation/state/snapshots.ts";
import { useGrading } from "./submission.ts";

const SnapshotDots = lazy(() => import("./SnapshotDots.tsx"));
const SubmissionDots = lazy(() => import("./SubmissionDots.tsx"));

/** Draws the user's own points on the stage: the samples that are being graded, or else the data of a time course. */
export function OwnPoints(): ReactNode {
  const submission = useGrading((grading) => grading.submission);
  const hasSnapshots = useSnapshots(({ snapshots }) => snapshots.length > 0);
  return (
    <Suspense>{submission ? <SubmissionDots submission={submission} /> : hasSnapshots && <SnapshotDots />}</Suspense>
  );
}
