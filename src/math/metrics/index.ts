/**
 * Every metric, in the order in which they are shown. Reports, the Metrics table and lesson goals all use this list.
 */

import { controlLength, lookUpGap, probeDensity, scoreLength } from "./at-probe.ts";
import { branchingTime, spread } from "./branching.ts";
import { commitment } from "./commitment.ts";
import { commitmentTime } from "./commitment-time.ts";
import { corridorLoss } from "./corridor-loss.ts";
import { controlEffort, fieldEffort, guideCost, potentialCost, totalCost } from "./costs.ts";
import { endMismatch } from "./end-mismatch.ts";
import { varianceMiss } from "./final-variance.ts";
import { classShare, overshoot } from "./guidance.ts";
import { heldOutFit } from "./held-out.ts";
import type { Metric } from "./metric.ts";
import { obstacleLoss } from "./obstacles.ts";
import { pathBend, pathError, startMemory } from "./paths.ts";
import { obstacleRisk } from "./risk.ts";
import { sampleError } from "./sample-error.ts";
import { evaluations, particleCount, stepBlur, stepCount } from "./steps.ts";

export const METRICS = [
  corridorLoss,
  obstacleLoss,
  obstacleRisk,
  guideCost,
  potentialCost,
  controlEffort,
  fieldEffort,
  totalCost,
  commitment,
  commitmentTime,
  spread,
  branchingTime,
  heldOutFit,
  endMismatch,
  pathBend,
  startMemory,
  pathError,
  sampleError,
  classShare,
  overshoot,
  stepBlur,
  varianceMiss,
  stepCount,
  evaluations,
  particleCount,
  scoreLength,
  controlLength,
  probeDensity,
  lookUpGap,
];

export type MetricName = (typeof METRICS)[number]["name"];

export const METRIC_NAMES = METRICS.map(({ name }) => name);

export function metricNamed(name: MetricName): Metric {
  const metric = METRICS.find((candidate) => candidate.name === name);
  if (!metric) throw new RangeError(`There is no metric "${name}". Choose from ${METRIC_NAMES.join(", ")}.`);
  return metric;
}
