import type { ReactNode } from "react";
import type { Estimate } from "../../math/sampling/expectation.ts";
import { isSame } from "../../problem/problem.ts";
import type { Figures } from "../analysis/analysis-worker.ts";
import { useFigures } from "../analysis/AnalysisFeed.tsx";
import { Chart } from "../charts/Chart.tsx";
import { CURVES, seriesOf } from "../charts/curves.ts";
import { Section } from "../controls/Row.tsx";
import { TableHead } from "../controls/TableHead.tsx";
import { Term } from "../controls/Term.tsx";
import { useSlotProblem } from "../state/run.ts";
import type { CurveName } from "../state/view.ts";
import { fixed } from "../text/format.ts";
import { GLOSSARY } from "../text/glossary.ts";
import { StudyCharts } from "./StudyCharts.tsx";

const FIGURES = ["corridorLoss", "obstacleLoss", "guideCost", "potentialCost", "controlEffort"] as const;

function figureText(figure: number | Estimate | undefined): ReactNode {
  if (figure === undefined) return "–";
  if (typeof figure === "number") return fixed(figure, 4);
  return (
    <>
      {fixed(figure.value, 4)}
      {figure.standardError > 0 && <div className="note">± {fixed(figure.standardError, 4)}</div>}
    </>
  );
}

export default function FiguresPanel(): ReactNode {
  const { current, pinned } = useFigures();
  const columns: (Figures | undefined)[] = pinned.result ? [pinned.result, current.result] : [current.result];
  return (
    <>
      <Section term="figures" aside={current.stale && <span className="note">Computing…</span>}>
        {current.error && <p className="note">{current.error}</p>}
        <table className="readout" aria-label="Figures" aria-busy={current.stale || pinned.stale}>
          {pinned.result && <TableHead columns={["Protocol", "A", "B"]} />}
          <tbody>
            {FIGURES.filter((name) => columns.some((figures) => figures?.[name] !== undefined)).map((name) => (
              <tr key={name}>
                <th scope="row">
                  <Term name={name} />
                </th>
                {columns.map((figures, i) => (
                  <td key={i}>{figureText(figures?.[name])}</td>
                ))}
              </tr>
            ))}
            {Object.keys(current.result?.branchingTimes ?? {}).map((name) => (
              <tr key={name}>
                <th scope="row">
                  <Term name="branching" /> <span className="block-name">{name}</span>
                </th>
                {columns.map((figures, column) => (
                  <td key={column}>{figureText(new Map(Object.entries(figures?.branchingTimes ?? {})).get(name))}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
        <Differences />
      </Section>
      <StudyCharts />
      {(Object.keys(CURVES) as CurveName[]).map((name) => {
        const series = seriesOf(name, current.result, pinned.result);
        return (
          series.length > 0 && (
            <div key={name} className="section">
              <Chart
                title={GLOSSARY[name].label}
                heading={<Term name={name} />}
                series={series}
                top={CURVES[name].top}
                linked
              />
            </div>
          )
        );
      })}
    </>
  );
}

/** A is a whole problem, so its figures compare with B's only while the two ask the same. */
function Differences(): ReactNode {
  const [a, b] = [useSlotProblem("pinned"), useSlotProblem("current")];
  const parts = { source: "start", target: "target", objective: "corridor or obstacles" } as const;
  const different = (Object.keys(parts) as (keyof typeof parts)[]).filter(
    (key) => a[key] !== b[key] && !isSame(a[key], b[key]),
  );
  return (
    different.length > 0 && (
      <p className="note">
        A and B also differ in their {different.map((key) => parts[key]).join(", and their ")}. Each is measured against
        its own.
      </p>
    )
  );
}
