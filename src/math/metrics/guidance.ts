/**
 * Compares guided samples with two distributions: the chosen class p_c, and the tilted density p^(1 − w) p_c^w, which
 * guidance is commonly believed to sample. The tilted density is at most a constant times p_c for w ≥ 1, and lies
 * between p and p_c for 0 ≤ w < 1, so its integral is always finite. It is normalised on a grid, in one or two
 * dimensions. None of this is in the paper.
 */

import { lastLeg, type Bridge } from "../bridge/bridge.ts";
import { bridgeOfClass } from "../bridge/classes.ts";
import { posteriorOf, responsibilitiesOf } from "../bridge/density.ts";
import { componentsOf, type Moments } from "../bridge/mixture.ts";
import { weightOf, type Guidance } from "../fields/guidance.ts";
import { symmetricSpectrum } from "../linalg/eigen.ts";
import {
  clamp,
  dot,
  largest,
  linspace,
  minus,
  norm,
  range,
  smallest,
  softmax,
  sum,
  type Rows,
  type Vector,
} from "../linalg/vector.ts";
import { nodesOf } from "../sampling/expectation.ts";
import { weightedMoments } from "../sampling/sample-statistics.ts";
import type { Measurement, Metric } from "./metric.ts";
import { finalSamplesOf } from "./sample-error.ts";

export interface CloudSummary {
  readonly mean: Vector;
  /** The square root of the variance, summed over the coordinates. */
  readonly spread: number;
  /** The mean chance, under the whole target, that a point belongs to the class. */
  readonly classShare: number;
}

const NODE_BUDGET = 2e6;

function shareOfClass(bridge: Bridge, name: string, points: Rows, weights?: Vector): number {
  const { arrival, targetCount } = lastLeg(bridge);
  const responsibilities = responsibilitiesOf(arrival, targetCount);
  const chances = points.map((point) => sum(responsibilities(point).filter((_, k) => bridge.classes[k] === name)));
  return weights ? dot(weights, chances) : sum(chances) / points.length;
}

const summaryWith = ({ mean, covariance }: Moments, classShare: number): CloudSummary => ({
  mean: mean.toList(),
  spread: Math.sqrt(covariance.trace()),
  classShare,
});

/** Summarises points at the horizon, for the class `name`. The weights, if given, must sum to 1. */
export const summaryOfPoints = (bridge: Bridge, name: string, points: Rows, weights?: Vector): CloudSummary =>
  summaryWith(weightedMoments(points, weights), shareOfClass(bridge, name, points, weights));

export function summaryOfClass(bridge: Bridge, name: string): CloudSummary {
  const { arrival, targetMoments } = lastLeg(bridgeOfClass(bridge, name));
  const { points, weights } = nodesOf(arrival, NODE_BUDGET);
  return summaryWith(targetMoments, shareOfClass(bridge, name, points, weights));
}

export interface TiltedDensity {
  /** The positions of the grid lines along each coordinate. */
  readonly axes: Rows;
  /** The probability at each grid point. The first coordinate varies fastest. */
  readonly masses: Vector;
  readonly points: Rows;
}

/**
 * How far the grid extends, in standard deviations of the components. The next larger extent is tried if more than
 * `EDGE_MASS` of the probability lies on the grid's edge.
 */
const REACHES = [5, 10, 20];
const EDGE_MASS = 1e-4;
/**
 * Bounds on the number of grid points per coordinate, for one and for two dimensions, and the points wanted per
 * standard deviation.
 */
const GRID = { fewest: [400, 80], most: [20_000, 256], perDeviation: 4 };

/**
 * Returns null above two dimensions, or if a grid that covers all components is too coarse for the narrowest of them. A
 * `rough` grid has half as many points per coordinate.
 */
export function tiltedDensityOf(bridge: Bridge, guidance: Guidance, rough = false): TiltedDensity | null {
  const { dimension } = bridge;
  if (dimension > 2) return null;
  const w = weightOf(guidance);
  const laws = [bridge, bridgeOfClass(bridge, guidance.class)].map((each) => lastLeg(each).arrival);
  const [ofWhole, ofClass] = laws.map(posteriorOf);
  const components = componentsOf(laws[w < 1 ? 0 : 1]).filter(({ weight }) => weight > 0);
  const narrowest = Math.sqrt(smallest(components.map(({ covariance }) => symmetricSpectrum(covariance).values[0])));
  for (const reach of REACHES) {
    const axes = range(dimension).map((j) => {
      const ends = components.flatMap(({ mean, covariance }) =>
        [-reach, reach].map((side) => mean[j] + side * Math.sqrt(covariance[j][j])),
      );
      const low = smallest(ends);
      const high = largest(ends);
      const wanted = Math.ceil((GRID.perDeviation * (high - low)) / narrowest);
      const count = clamp(wanted, GRID.fewest[dimension - 1], GRID.most[dimension - 1]);
      return linspace(low, high, rough ? Math.ceil(count / 2) : count);
    });
    if (axes.some(([first, second]) => second - first > (rough ? 2 : 1) * narrowest)) return null;
    const points = dimension === 1 ? axes[0].map((x) => [x]) : axes[1].flatMap((y) => axes[0].map((x) => [x, y]));
    const masses = softmax(
      points.map((point) => (1 - w) * ofWhole(point).logDensity + w * ofClass(point).logDensity),
    ).probabilities;
    const onEdge = masses.filter((_, n) => points[n].some((x, j) => x === axes[j][0] || x === axes[j].at(-1)));
    if (sum(onEdge) < EDGE_MASS) return { axes, masses, points };
  }
  return null;
}

export interface GuidanceSummary {
  /** A summary of the guided samples, or null if the time steps are too coarse to be stable. */
  readonly samples: CloudSummary | null;
  readonly ofClass: CloudSummary;
  readonly tilted: CloudSummary | null;
}

export function guidanceSummaryOf(
  measurement: Pick<Measurement, "bridge" | "simulation">,
  guidance: Guidance,
): GuidanceSummary {
  const { bridge } = measurement;
  const samples = finalSamplesOf(measurement);
  const tilted = tiltedDensityOf(bridge, guidance);
  return {
    samples: samples && summaryOfPoints(bridge, guidance.class, samples),
    ofClass: summaryOfClass(bridge, guidance.class),
    tilted: tilted && summaryOfPoints(bridge, guidance.class, tilted.points, tilted.masses),
  };
}

function compared(measurement: Measurement): { samples: CloudSummary; exact: CloudSummary } | null {
  const name = measurement.simulation?.guidance?.class;
  const points = name === undefined ? null : finalSamplesOf(measurement);
  if (name === undefined || !points) return null;
  return {
    samples: summaryOfPoints(measurement.bridge, name, points),
    exact: summaryOfClass(measurement.bridge, name),
  };
}

const OF_GUIDANCE = {
  ofSimulation: true,
  decimals: 3,
  needs: "a class to guide the particles to, and steps that are stable",
} as const;

export const classShare: Metric<"classShare"> = {
  name: "classShare",
  label: "Share in the class",
  meaning:
    "The probability that a sample belongs to the chosen class, according to a perfect classifier, averaged over the samples.",
  ...OF_GUIDANCE,
  measure: (measurement) => compared(measurement)?.samples.classShare ?? null,
};

export const overshoot: Metric<"overshoot"> = {
  name: "overshoot",
  label: "Overshoot",
  meaning: "The distance from the mean of the samples to the mean of the chosen class.",
  ...OF_GUIDANCE,
  measure(measurement) {
    const both = compared(measurement);
    return both && norm(minus(both.samples.mean, both.exact.mean));
  },
};
