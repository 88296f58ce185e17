import { useMemo, type ReactNode } from "react";
import type { FileJob } from "../files/use-file-job.ts";
import { currentProblem } from "../state/document.ts";
import { Outcome } from "./Outcome.tsx";
import { startGrading } from "./submission.ts";
import type { UseProps } from "./uses.ts";

export function GradeUse({ name, contents, notes }: UseProps): ReactNode {
  const points = contents?.kind === "points" ? contents : undefined;
  const job = useMemo(
    (): FileJob<{ notes: string[] }> | null =>
      points ? async (files) => ({ notes: await files.gradingNotes(currentProblem(), points) }) : null,
    [points],
  );
  return (
    <Outcome
      job={job}
      notes={notes}
      action="Grade against this problem"
      onAccept={() => points && startGrading({ ...points, name })}
    />
  );
}
