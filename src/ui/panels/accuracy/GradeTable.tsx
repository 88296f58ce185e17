import { X } from "lucide-react";
import type { ReactNode } from "react";
import { coverageLines, OTHER_BRIDGE } from "../../../formats/grading/coverage.ts";
import { samplesVerdictOf, type Grade } from "../../../formats/grading/grade.ts";
import { couplingTests, FIELD_TITLES, sampleTests, type TitledTest } from "../../../formats/grading/titles.ts";
import { FIELDS } from "../../../math/checks/field-errors.ts";
import { IconButton } from "../../foundation/controls/Button.tsx";
import { Section } from "../../foundation/controls/Row.tsx";
import { Table } from "../../foundation/controls/Table.tsx";
import { useTimeScale } from "../../foundation/state/document.ts";
import { useBridgeProblem, useSimulation } from "../../foundation/state/run.ts";
import { count, fieldText, fixed } from "../../foundation/text/format.ts";
import { staleClass, useAnalysis } from "../../services/analysis/use-analysis.ts";
import { showTime, stopGrading, type Submission } from "../../views/import/submission.ts";

export function GradeTable({ submission }: { readonly submission: Submission }): ReactNode {
  const problem = useBridgeProblem("current");
  const { guidance } = useSimulation();
  const { result, error, stale } = useAnalysis(
    () => ({ label: "Grading", problem, ask: (worker) => worker.grade({ ...problem, guidance }, submission) }),
    [problem, submission, guidance],
    300,
  );
  return (
    <Section term="grade" aside={<IconButton icon={X} label="Stop grading" onClick={stopGrading} />}>
      <p className="note file-name" aria-busy={stale}>
        {error ?? `The uncoloured dots on the stage are the points of ${submission.name}.`}
      </p>
      {submission.assumptions.map((assumption) => (
        <p key={assumption} className="note">
          {assumption}
        </p>
      ))}
      {coverageLines(result ?? []).map((line) => (
        <p key={line} className={line.includes(OTHER_BRIDGE) ? "caution" : "note"}>
          {line}
        </p>
      ))}
      {result?.map((grade, n) => (
        <div key={n} className={staleClass(stale)}>
          <OneTime grade={grade} />
          {grade.coupling && <Pairing coupling={grade.coupling} />}
        </div>
      ))}
    </Section>
  );
}

/** Four decimals, so that the column lines up. A very small error gets two significant digits instead. */
const errorText = (error: number): string => (error < 1e-3 ? fieldText(error, 2) : fixed(error, 4));

const COLUMNS = ["Error in", "Yours", "If perfect"];

const testRows = (tests: readonly TitledTest[]): string[][] =>
  tests.map(([title, { error, typical, withinNoise }]) => [
    title + (withinNoise ? "" : " (too large)"),
    errorText(error),
    errorText(typical),
  ]);

function Pairing({ coupling }: { readonly coupling: NonNullable<Grade["coupling"]> }): ReactNode {
  return (
    <>
      <p className={`verdict ${coupling.withinNoise ? "good" : "bad"}`}>
        The pairing of starts with ends is {coupling.withinNoise ? "within" : "beyond"} sampling noise
      </p>
      <Table className="readout" columns={COLUMNS} rows={testRows(couplingTests(coupling))} />
    </>
  );
}

function OneTime({ grade }: { readonly grade: Grade }): ReactNode {
  const { t, bin } = grade;
  const samples = samplesVerdictOf(grade);
  const { textOf } = useTimeScale();
  const rows = testRows(sampleTests(samples));
  const fields = FIELDS.flatMap((key) => (grade[key] ? { title: FIELD_TITLES[key], ...grade[key] } : []));
  for (const { title, relativeL2, absoluteL2 } of fields) {
    if (relativeL2 !== null) rows.push([`${title}, relative L²`, errorText(relativeL2), "0"]);
    if (absoluteL2 !== undefined) rows.push([`${title}, absolute L²`, errorText(absoluteL2), "0"]);
  }
  if (grade.driftKl !== undefined) rows.push(["Drift KL per unit of time", errorText(grade.driftKl), "0"]);
  if (grade.outsideNoise !== undefined) rows.push(["Where no control can act", errorText(grade.outsideNoise), "0"]);
  if (grade.driftKlIntegral !== undefined)
    rows.push(["Drift KL over all times", errorText(grade.driftKlIntegral), "0"]);
  return (
    <>
      <p className={`verdict ${samples ? (samples.withinNoise ? "good" : "bad") : ""}`}>
        <button className="link" onClick={() => showTime(t)}>
          {grade.timestep === undefined || bin
            ? (bin ?? [t]).map((time) => textOf(time)).join(" to ")
            : `timestep ${grade.timestep}`}
        </button>
        {count(grade.count)} points{samples && `, ${samples.withinNoise ? "within" : "beyond"} sampling noise`}
      </p>
      <Table className="readout" columns={COLUMNS} rows={rows} />
      {[{ title: "", hint: samples?.hint }, ...fields].map(
        ({ title, hint }) =>
          hint && (
            <p key={title} className="note">
              {hint}
            </p>
          ),
      )}
    </>
  );
}
