import { scaleLog } from "d3";
import type { ReactNode } from "react";
import { largest, smallest, type Vector } from "../../../math/linalg/vector.ts";
import { metricNamed } from "../../../math/metrics/index.ts";
import type { MetricReading } from "../../../problem/report.ts";
import { sweepTable, SWEPT, type SweepRow, type SweptName } from "../../../problem/sweep.ts";
import { Select } from "../../foundation/controls/Choices.tsx";
import { fieldText } from "../../foundation/text/format.ts";
import { Chart } from "../../views/charts/Chart.tsx";
import { ticksOn } from "../../views/charts/SeriesMarks.tsx";
import { PointPicker, type SweepPoint } from "./PointPicker.tsx";
import { chooseSweep, useSweepChoices } from "./sweep.ts";

interface SweepChartProps {
  readonly name: SweptName;
  readonly rows: readonly SweepRow[];
  readonly byRatio: boolean;
  readonly isBusy: boolean;
  /** The value of the swept setting that the stage is showing, if any. */
  readonly shown?: number;
  readonly onOpen: (value: number) => void;
}

/** The key that selects the swept setting for an axis. Every other key names a metric. */
const SETTING = "setting";

const keyOf = ({ metric, block }: MetricReading): string => (block === undefined ? metric : `${metric} ${block}`);
const labelOf = ({ metric, block }: MetricReading): string =>
  metricNamed(metric).label + (block === undefined ? "" : `, ${block}`);
const readingsIn = ({ readings }: SweepRow): MetricReading[] => readings.filter(({ whyAbsent }) => !whyAbsent);

function valueIn(row: SweepRow, key: string): { value: number; standardError?: number } | null {
  const amount =
    key === SETTING ? row.value : (readingsIn(row).find((reading) => keyOf(reading) === key)?.value ?? null);
  return typeof amount === "number" ? { value: amount } : amount;
}

/**
 * Ticks for a logarithmic axis: a few powers of ten within the range of the values. If there are fewer than two, the
 * smallest and largest values are used.
 */
function logTicks(values: Vector): number[] {
  const ends = [smallest(values), largest(values)];
  const powers = ticksOn(scaleLog(ends, [0, 1]), 4);
  return powers.length > 1 ? powers : [...new Set(ends)];
}

export function SweepChart({ name, rows, byRatio, isBusy, shown, onOpen }: SweepChartProps): ReactNode {
  const choices = useSweepChoices();
  const metrics = Object.fromEntries(rows.flatMap(readingsIn).map((reading) => [keyOf(reading), labelOf(reading)]));
  const labels: Record<string, string> = { [SETTING]: SWEPT[name].label, ...metrics };
  // By default the chart plots control effort against corridor loss, or against the setting if there is no corridor.
  const firstOf = (...keys: (string | undefined)[]): string => keys.find((key) => key && key in labels) ?? SETTING;
  const up = firstOf(choices.up, "controlEffort");
  const across = firstOf(choices.across, "corridorLoss");
  const points = rows.flatMap((row): SweepPoint | [] => {
    const x = valueIn(row, across);
    const y = valueIn(row, up);
    return x && y ? { value: row.value, x: x.value, y: y.value, error: y.standardError } : [];
  });
  const describe = ({ value, x, y }: SweepPoint): string =>
    [
      ...new Map([
        [SETTING, value],
        [across, x],
        [up, y],
      ]),
    ]
      .map(([key, amount]) => `${labels[key]} ${fieldText(amount)}`)
      .join(", ");
  if (up === SETTING) return null;
  return (
    <>
      <div className="setting">
        <span>Plot</span>
        <Select label="Metric to plot" options={metrics} value={up} onChange={(key) => chooseSweep({ up: key })} />
      </div>
      <div className="setting">
        <span>against</span>
        <Select
          label="Plot it against"
          options={labels}
          value={across}
          onChange={(key) => chooseSweep({ across: key })}
        />
      </div>
      <Chart
        title={labels[up]}
        xName={labels[across]}
        xTicks={across === SETTING && byRatio && points.length > 0 ? logTicks(points.map(({ x }) => x)) : undefined}
        series={[{ name: labels[up], style: "beads", points }]}
        fromZero={false}
        stale={isBusy}
        height={160}
        table={() => sweepTable(rows)}
        tableName={`sweep of ${name}`}
      >
        {(x, y) => <PointPicker {...{ points, x, y, shown, describe, onOpen }} />}
      </Chart>
    </>
  );
}
