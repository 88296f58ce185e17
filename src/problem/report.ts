/** The metrics of a problem, as `bridge-lab report` prints them and the lab's Metrics table shows them. */

import type { Bridge } from "../math/bridge/bridge.ts";
import { planOf, startsFromSamples } from "../math/bridge/leg.ts";
import { linspace } from "../math/linalg/vector.ts";
import { blockSizes, blockVariancesAt } from "../math/metrics/branching.ts";
import { endMismatchOf } from "../math/metrics/end-mismatch.ts";
import { metricNamed, METRICS, type MetricName } from "../math/metrics/index.ts";
import { measurementOf, type MetricValue } from "../math/metrics/metric.ts";
import { risksOf } from "../math/metrics/risk.ts";
import { isExactBridge, type Block } from "../math/model.ts";
import { dataTimeOf, type DataClock } from "./data-clock.ts";
import type { Problem } from "./problem.ts";

/** One metric's value for the whole problem, or for the named block. */
export interface MetricReading {
  readonly metric: MetricName;
  readonly block?: string;
  /** Null only if `whyAbsent` is set. */
  readonly value: MetricValue | null;
  /** The explanation that the lab shows in place of a missing value. */
  readonly whyAbsent?: string;
}

/**
 * The metrics' values, keyed by `reportKey`. A metric that has a value per block holds an object keyed by block name.
 */
export type Report = Record<string, MetricValue | null | Record<string, MetricValue>>;

export type Reportable = Pick<Problem, "objective" | "blocks">;

const VARIANCE_TIMES = 21;

/** A progress callback. It receives the share of the current metric that has been computed, and that metric's label. */
export type OnMetricProgress = (share: number, label: string) => void;

/**
 * The value of every reported metric that applies to this problem. A metric that varies with time is measured at half
 * the horizon.
 */
export function readingsOf(
  bridge: Bridge,
  { objective, blocks }: Reportable,
  onProgress?: OnMetricProgress,
): MetricReading[] {
  let label = "";
  const measurement = measurementOf(bridge, { objective, blocks }, (share) => onProgress?.(share, label));
  return METRICS.filter(({ reportKey }) => reportKey).flatMap((metric) =>
    (metric.per === "block" ? blocks : [undefined]).flatMap((block, index, { length }) => {
      label = metric.label;
      onProgress?.(index / length, label);
      const place = { time: bridge.horizon / 2, block: index };
      const value = metric.measure(measurement, place);
      const whyAbsent = metric.whyAbsent?.(measurement, place);
      return value === null && !whyAbsent ? [] : { metric: metric.name, block: block?.name, value, whyAbsent };
    }),
  );
}

/**
 * A reading as named table columns. An estimate gives two columns, its value and its standard error. A block's name is
 * appended to the column's name.
 */
export function columnsOf({ metric, block, value }: MetricReading): [name: string, value: number | null][] {
  const name = `${metricNamed(metric).reportKey}${block === undefined ? "" : `.${block}`}`;
  if (typeof value === "number") return [[name, value]];
  return [
    [name, value && value.value],
    [`${name}Error`, value && value.standardError],
  ];
}

export function reportOf(bridge: Bridge, problem: Reportable, onProgress?: OnMetricProgress): Report {
  const readings = readingsOf(bridge, problem, onProgress);
  const fields = METRICS.flatMap(({ name, reportKey, reportedFlat, per }): unknown[][] => {
    const own = readings.filter(({ metric }) => metric === name);
    if (own.length === 0 || reportedFlat) return own.flatMap(columnsOf);
    const byBlock = Object.fromEntries(own.map(({ block, value }) => [block, value]));
    return [[reportKey, per === "block" ? byBlock : own[0].value]];
  });
  return Object.fromEntries(fields);
}

/**
 * The coupling's plan Π for each leg: a matrix with a row per start and a column per ending. Undefined if the source is
 * a list of samples.
 */
export function plansOf({ legs }: Bridge): number[][][] | undefined {
  return startsFromSamples(legs[0]) ? undefined : legs.map(planOf);
}

/** Each block's variance at evenly spaced times. */
export function blockVariancesOf(
  bridge: Bridge,
  blocks: readonly Block[],
): { t: number[]; blocks: Record<string, number[]> } {
  const t = linspace(0, bridge.horizon, VARIANCE_TIMES);
  const rows = t.map((time) => blockVariancesAt(bridge, blockSizes(blocks), time));
  const columns = blocks.map(({ name }, block) => [name, rows.map((row) => row[block])]);
  return { t, blocks: Object.fromEntries(columns) };
}

/** Converts the start, the horizon and every time in the report to the times or dates of the user's data. */
export function dataTimesOf(clock: DataClock, report: Report, horizon: number): object {
  const convert = (value: Report[string]): unknown => {
    if (typeof value !== "object" || value === null) return value === null ? null : dataTimeOf(clock, value);
    return "standardError" in value
      ? convert(value.value)
      : Object.fromEntries(Object.entries(value).map(([block, time]) => [block, convert(time)]));
  };
  const times = Object.entries({ start: 0, horizon, ...report }).filter(([key]) =>
    /^(start|horizon)$|Times?$/.test(key),
  );
  return Object.fromEntries(times.map(([key, value]) => [key, convert(value)]));
}

/** All that `bridge-lab report` prints. */
export function wholeReportOf(
  bridge: Bridge,
  problem: Problem,
  onProgress?: OnMetricProgress,
): Record<string, unknown> {
  const report = reportOf(bridge, problem, onProgress);
  const { estimates, ofAny } = risksOf(bridge, problem.objective, (share) => onProgress?.(share, "Obstacle risk"));
  const clock = problem.dataUnits?.time;
  const plans = plansOf(bridge);
  if (problem.blocks.length > 0) onProgress?.(0, "Block variances");
  return {
    ...report,
    ...(estimates.length > 0 && { obstacleRisk: estimates, anyObstacleRisk: ofAny }),
    ...(problem.blocks.length > 0 && { blockVariances: blockVariancesOf(bridge, problem.blocks) }),
    ...(plans && { plans }),
    ...(clock && { dataTimes: dataTimesOf(clock, report, bridge.horizon) }),
    exactBridge: isExactBridge(problem),
    endMismatch: endMismatchOf(bridge),
  };
}
