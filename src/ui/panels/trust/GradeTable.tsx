import { X } from "lucide-react";
import { useMemo, type ReactNode } from "react";
import type { Grade } from "../../../formats/grading/grade.ts";
import { ERROR_TITLES, FIELD_TITLES } from "../../../formats/grading/titles.ts";
import { IconButton } from "../../foundation/controls/Button.tsx";
import { Section } from "../../foundation/controls/Row.tsx";
import { TableHead } from "../../foundation/controls/TableHead.tsx";
import { useBridgeProblem } from "../../foundation/state/run.ts";
import { count, fieldText, fixed } from "../../foundation/text/format.ts";
import type { AnalysisRequest } from "../../services/analysis/analysis-queue.ts";
import { staleClass, useAnalysis } from "../../services/analysis/use-analysis.ts";
import { showTime, stopGrading, type Submission } from "../../views/import/submission.ts";

export function GradeTable({ submission }: { readonly submission: Submission }): ReactNode {
  const problem = useBridgeProblem("current");
  const request = useMemo(
    (): AnalysisRequest<Grade[]> => ({ label: "Grading", problem, ask: (worker) => worker.grade(submission) }),
    [problem, submission],
  );
  const { result, error, stale } = useAnalysis(request, 300);
  return (
    <Section term="grade" aside={<IconButton icon={X} label="Stop grading" onClick={stopGrading} />}>
      <p className="note file-name" aria-busy={stale}>
        {error ?? `${submission.name}: its points are the uncoloured dots on the stage.`}
      </p>
      {submission.assumptions.map((assumption) => (
        <p key={assumption} className="note">
          {assumption}
        </p>
      ))}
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

const keysOf = <Key extends string>(titles: Record<Key, string>): Key[] => Object.keys(titles) as Key[];

function OneTime({ grade }: { readonly grade: Grade }): ReactNode {
  const { t, bin, samples } = grade;
  const rows = [
    ...keysOf(ERROR_TITLES).map((key) => ({ name: ERROR_TITLES[key], withinNoise: true, ...samples?.[key] })),
    ...keysOf(FIELD_TITLES).map((key) => ({
      name: `${FIELD_TITLES[key]}, relative L²`,
      withinNoise: true,
      error: grade[key]?.relativeL2 ?? undefined,
      typical: 0,
    })),
  ];
  return (
    <>
      <p className={`verdict ${samples ? (samples.withinNoise ? "good" : "bad") : ""}`}>
        <button className="link" onClick={() => showTime(t)}>
          t = {bin ? bin.map((time) => fieldText(time, 2)).join(" to ") : fieldText(t)}
        </button>
        {count(grade.count)} points{samples && `, ${samples.withinNoise ? "within" : "beyond"} sampling noise`}
      </p>
      <table className="readout">
        <TableHead columns={["Error in", "Yours", "If perfect"]} />
        <tbody>
          {rows.map(
            ({ name, error, typical, withinNoise }) =>
              error !== undefined && (
                <tr key={name}>
                  <th scope="row">
                    {name}
                    {!withinNoise && " (too large)"}
                  </th>
                  <td>{errorText(error)}</td>
                  <td>{errorText(typical ?? 0)}</td>
                </tr>
              ),
          )}
        </tbody>
      </table>
      {keysOf(FIELD_TITLES).map(
        (key) =>
          grade[key]?.hint && (
            <p key={key} className="note">
              {grade[key].hint}
            </p>
          ),
      )}
    </>
  );
}
