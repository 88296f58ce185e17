import { useMemo, type ReactNode } from "react";
import type { PointSets } from "../../formats/import/point-sets.ts";
import type { FileJob } from "../files/use-file-job.ts";
import { currentProblem } from "../state/document.ts";
import { Outcome } from "./Outcome.tsx";
import { startGrading } from "./submission.ts";
import type { UseProps } from "./uses.ts";

export function GradeUse({ name, contents, notes }: UseProps): ReactNode {
  const job = useMemo(
    (): FileJob<{ points: PointSets; notes: string[] }> | null =>
      contents?.kind === "points" ? (files) => files.prepareSubmission(currentProblem(), contents) : null,
    [contents],
  );
  return (
    <Outcome
      job={job}
      notes={notes}
      action="Grade against this problem"
      onAccept={({ points, notes: assumptions }) => startGrading({ ...points, name, assumptions })}
    />
  );
}
