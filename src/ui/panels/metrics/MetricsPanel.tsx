import type { ReactNode } from "react";
import { totalCostFrom } from "../../../math/metrics/costs.ts";
import { METRIC_NAMES, metricNamed } from "../../../math/metrics/index.ts";
import { numberOf } from "../../../math/metrics/metric.ts";
import { horizonOf } from "../../../math/model.ts";
import { isSame, type Problem } from "../../../problem/problem.ts";
import type { MetricReading } from "../../../problem/report.ts";
import { Section } from "../../foundation/controls/Row.tsx";
import { Table } from "../../foundation/controls/Table.tsx";
import { Term } from "../../foundation/controls/Term.tsx";
import { useProblem, useTimeScale } from "../../foundation/state/document.ts";
import { useSlotProblem } from "../../foundation/state/run.ts";
import type { CurveName } from "../../foundation/state/view.ts";
import { fixed } from "../../foundation/text/format.ts";
import { GLOSSARY } from "../../foundation/text/glossary.ts";
import type { TimeScale } from "../../foundation/text/time-scale.ts";
import type { Metrics } from "../../services/analysis/analysis-worker.ts";
import { useMetrics } from "../../services/analysis/SharedAnalyses.tsx";
import { staleClass } from "../../services/analysis/use-analysis.ts";
import { Chart } from "../../views/charts/Chart.tsx";
import { CURVES, seriesOf } from "../../views/charts/curves.ts";
import { ParticleCheckCharts } from "./ParticleCheckCharts.tsx";
import { SweepSection } from "./SweepSection.tsx";

const findReading = (metrics: Metrics | undefined, { metric, block }: MetricReading): MetricReading | undefined =>
  metrics?.readings.find((reading) => reading.metric === metric && reading.block === block);

/**
 * The table's rows, in the standard order of the metrics: every metric of B, and those that only A has. A per-block
 * metric that only A has is left out.
 */
function rowsFor(current?: Metrics, pinned?: Metrics): MetricReading[] {
  const onlyInA = pinned?.readings.filter((reading) => reading.block === undefined && !findReading(current, reading));
  const all = [...(current?.readings ?? []), ...(onlyInA ?? [])];
  return METRIC_NAMES.flatMap((name) => all.filter(({ metric }) => metric === name));
}

/**
 * Replaces the control effort by the total cost. It is used when A and B have different couplings, because the control
 * effort is defined differently for each coupling.
 */
function forComparingCouplings(metrics?: Metrics): Metrics | undefined {
  if (!metrics) return undefined;
  const [effort, potential] = (["fieldEffort", "potentialCost"] as const).map(
    (name) => metrics.readings.find(({ metric }) => metric === name)?.value,
  );
  const total = effort && typeof effort === "object" ? totalCostFrom(effort, numberOf(potential ?? 0)) : null;
  const readings = metrics.readings.filter(({ metric }) => metric !== "controlEffort");
  return { ...metrics, readings: [...readings, { metric: "totalCost", value: total }] };
}

function metricText(reading: MetricReading | undefined, times?: TimeScale): ReactNode {
  const value = reading?.whyAbsent ? null : (reading?.value ?? null);
  if (value === null) return <span title={reading?.whyAbsent}>–</span>;
  if (times && reading?.metric.endsWith("Time")) return times.textOf(numberOf(value));
  if (typeof value === "number") return fixed(value, 4);
  return (
    <>
      {fixed(value.value, 4)}
      {value.standardError > 0 && <div className="note">± {fixed(value.standardError, 4)}</div>}
    </>
  );
}

function MetricRow({
  row,
  columns,
}: {
  readonly row: MetricReading;
  readonly columns: readonly (Metrics | undefined)[];
}): ReactNode {
  const times = useTimeScale();
  const hasClock = useProblem(({ dataUnits }) => dataUnits?.time !== undefined);
  return (
    <>
      {" "}
      <tr>
        <th scope="row">
          <Term entry={metricNamed(row.metric)} />{" "}
          {row.block !== undefined && <span className="block-name">{row.block}</span>}
        </th>
        {columns.map((metrics, i) => (
          <td key={i}>{metricText(findReading(metrics, row), hasClock ? times : undefined)}</td>
        ))}
      </tr>
      {row.whyAbsent && (
        <tr>
          <td className="note why-absent" colSpan={columns.length + 1}>
            {row.whyAbsent}
          </td>
        </tr>
      )}
    </>
  );
}

export default function MetricsPanel(): ReactNode {
  const { current, pinned } = useMetrics();
  const stale = current.stale || pinned.stale;
  const a = useSlotProblem("pinned");
  const b = useSlotProblem("current");
  const both = pinned.result ? [pinned.result, current.result] : [current.result];
  const columns = pinned.result && a.coupling !== b.coupling ? both.map(forComparingCouplings) : both;
  return (
    <>
      <Section term="metrics" aside={stale && <span className="note">Computing…</span>}>
        {current.error && <p className="note">{current.error}</p>}
        {pinned.error && <p className="note">A: {pinned.error}</p>}
        <Table
          columns={pinned.result && ["Protocol", "A", "B"]}
          className={`readout ${staleClass(stale)}`}
          aria-label="Metrics"
          aria-busy={stale}
        >
          {rowsFor(columns.at(-1), columns.at(-2)).map((row) => (
            <MetricRow key={`${row.metric} ${row.block}`} row={row} columns={columns} />
          ))}
        </Table>
        <Differences />
      </Section>
      <SweepSection />
      <ParticleCheckCharts />
      {(Object.keys(CURVES) as CurveName[]).map((name) => {
        const series = seriesOf(name, current.result, pinned.result);
        return (
          series.length > 0 && (
            <div key={name} className="section">
              <Chart
                title={GLOSSARY[name].label}
                term={name}
                series={series}
                top={CURVES[name].top}
                stale={stale}
                linked
              />
            </div>
          )
        );
      })}
    </>
  );
}

/**
 * A note that lists how A and B differ apart from their protocols. Their metrics are directly comparable only if they
 * have the same start, target and objective.
 */
function Differences(): ReactNode {
  const a = useSlotProblem("pinned");
  const b = useSlotProblem("current");
  const partsOf = ({
    source,
    waypoints,
    target,
    objective,
    coupling,
    simulation,
    protocol,
  }: Problem): Record<string, unknown> => ({
    start: source,
    waypoints,
    target,
    "corridor, obstacles or aims": objective,
    coupling,
    stochasticity: simulation.stochasticity,
    horizon: horizonOf(protocol),
  });
  const [ofA, ofB] = [a, b].map(partsOf);
  const different = Object.keys(ofA).filter((key) => ofA[key] !== ofB[key] && !isSame(ofA[key], ofB[key]));
  return (
    different.length > 0 && (
      <p className="note">
        A and B also differ in their {different.join(", and their ")}. Each is measured with its own settings.
      </p>
    )
  );
}
