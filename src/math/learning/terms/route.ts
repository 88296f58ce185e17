/**
 * The loss terms that are measured in the objective's plane: missing the corridor, and running into obstacles. Their
 * formulas are in the `metrics` folder and in `clearance.ts`.
 */

import type { Bridge } from "../../bridge/bridge.ts";
import type { Vector } from "../../linalg/vector.ts";
import { corridorSamples } from "../../metrics/corridor-loss.ts";
import { obstacleSamples, obstacleSampling, overlapWith } from "../../metrics/obstacles.ts";
import type { TimeSample } from "../../metrics/time-samples.ts";
import type { Objective } from "../../objective.ts";
import { CLEARANCE_WEIGHT, DETOUR_WEIGHT, firstMarginFor, intrusionInto, missesOf, radiusOf } from "./clearance.ts";
import { fixedSampler, type LossTerm, type Sampler } from "./term.ts";

export const corridorTerm: LossTerm<"corridor"> = {
  name: "corridor",
  partsOf({ problem: { objective, protocol }, settings }) {
    if (!objective.corridor) return [];
    const sampler = fixedSampler(corridorSamples(objective.corridor, objective.plane, protocol.breaks));
    return [{ label: "Corridor", weight: settings.corridorWeight, sampler }];
  },
};

/**
 * Returns one sampler for each of `values`, which averages that value over time. All the samplers use the same times,
 * which are chosen once per bridge.
 */
function averages(objective: Objective, values: readonly TimeSample["valueAt"][]): Sampler[] {
  let known: { bridge?: Bridge; counts: Vector; samples: TimeSample[][] } = { counts: [], samples: [] };
  const samplesFor = (bridge: Bridge): TimeSample[][] => {
    const counts = bridge === known.bridge ? known.counts : obstacleSampling(bridge, objective, known.counts);
    const isFiner = counts.some((count, k) => count !== known.counts[k]);
    const samples = isFiner ? values.map((valueAt) => obstacleSamples(bridge, valueAt, counts)) : known.samples;
    known = { bridge, counts, samples };
    return samples;
  };
  return values.map((_, n) => (bridge) => samplesFor(bridge)[n]);
}

export const obstacleLabel = (index: number): string => `Obstacle ${index + 1}`;

/** The overlap with each obstacle that has no risk limit. */
export const obstacleTerm: LossTerm<"obstacles"> = {
  name: "obstacles",
  partsOf({ problem: { objective } }) {
    const own = [...objective.obstacles.entries()].filter(([, { risk }]) => risk === undefined);
    const samplers = averages(
      objective,
      own.map(([, obstacle]) => overlapWith(obstacle, objective.plane)),
    );
    return own.map(([i, { weight }], n) => ({ label: obstacleLabel(i), weight, sampler: samplers[n] }));
  },
};

/** The intrusion into each obstacle that has a risk limit. */
export const clearanceTerm: LossTerm<"clearance"> = {
  name: "clearance",
  partsOf({ problem: { objective }, avoidance }) {
    const { plane } = objective;
    const own = [...objective.obstacles.entries()].filter(([, { risk }]) => risk !== undefined);
    const samplers = averages(
      objective,
      own.map(([i, obstacle]) => intrusionInto(obstacle, plane, avoidance?.margins[i] ?? firstMarginFor(obstacle))),
    );
    const side = avoidance?.side;
    return own.map(([i, obstacle], n) => ({
      label: obstacleLabel(i),
      weight: CLEARANCE_WEIGHT,
      sampler: side?.obstacle === i ? fixedSampler(missesOf([side], plane, radiusOf(obstacle))) : samplers[n],
    }));
  },
};

export const detourTerm: LossTerm<"detour"> = {
  name: "detour",
  partsOf({ problem, avoidance }) {
    if (!avoidance?.direct) return [];
    const { route, unit } = avoidance.direct;
    return [
      { label: "Detour", weight: DETOUR_WEIGHT, sampler: fixedSampler(missesOf(route, problem.objective.plane, unit)) },
    ];
  },
};
