import { X } from "lucide-react";
import { useMemo, type ReactNode } from "react";
import { ERROR_NAMES, type Grade } from "../../formats/grade.ts";
import type { AnalysisRequest } from "../analysis/analysis-queue.ts";
import { staleClass, useAnalysis } from "../analysis/use-analysis.ts";
import { IconButton } from "../controls/Button.tsx";
import { Section } from "../controls/Row.tsx";
import { TableHead } from "../controls/TableHead.tsx";
import { showTime, stopGrading, type Submission } from "../import/submission.ts";
import { useBridgeProblem } from "../state/run.ts";
import { count, fieldText, fixed } from "../text/format.ts";

export function GradeTable({ submission }: { readonly submission: Submission }): ReactNode {
  const problem = useBridgeProblem("current");
  const request = useMemo(
    (): AnalysisRequest<Grade[]> => ({ problem, ask: (worker) => worker.grade(submission) }),
    [problem, submission],
  );
  const { result, error, stale } = useAnalysis(request, 300);
  return (
    <Section term="grade" aside={<IconButton icon={X} label="Stop grading" onClick={stopGrading} />}>
      <p className="note file-name" aria-busy={stale}>
        {error ?? `${submission.name}: its points are the uncoloured dots on the stage.`}
      </p>
      {result?.map((grade) => (
        <div key={grade.t} className={staleClass(stale)}>
          <OneTime grade={grade} />
        </div>
      ))}
    </Section>
  );
}

/** Aligned, unless that would hide how small it is. */
const errorText = (error: number): string => (error < 1e-3 ? fieldText(error, 2) : fixed(error, 4));

function OneTime({ grade: { t, count: points, samples, control, score } }: { readonly grade: Grade }): ReactNode {
  const rows = [
    ...(Object.keys(ERROR_NAMES) as (keyof typeof ERROR_NAMES)[]).map((key) => ({
      name: ERROR_NAMES[key],
      ...samples?.[key],
    })),
    ...Object.entries({ "Control, relative L²": control, "Score, relative L²": score }).map(([name, field]) => ({
      name,
      error: field?.relativeL2 ?? undefined,
    })),
  ];
  return (
    <>
      <p className={`verdict ${samples ? (samples.withinNoise ? "good" : "bad") : ""}`}>
        <button className="link" onClick={() => showTime(t)}>
          t = {fieldText(t)}
        </button>
        {count(points)} points{samples && `, ${samples.withinNoise ? "within" : "beyond"} sampling noise`}
      </p>
      <table className="readout">
        <TableHead columns={["Error in", "Yours", "If perfect"]} />
        <tbody>
          {rows.map(
            (row) =>
              row.error !== undefined && (
                <tr key={row.name}>
                  <th scope="row">
                    {row.name}
                    {"withinNoise" in row && !row.withinNoise && " (too large)"}
                  </th>
                  <td>{errorText(row.error)}</td>
                  <td>{"typical" in row ? errorText(row.typical ?? 0) : 0}</td>
                </tr>
              ),
          )}
        </tbody>
      </table>
    </>
  );
}
