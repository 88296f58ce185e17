/** The two terms in the plane: missing the corridor, and running into obstacles. Their formulas are in `metrics`. */

import type { Bridge } from "../../bridge/bridge.ts";
import type { Vector } from "../../linalg/vector.ts";
import { corridorSamples } from "../../metrics/corridor-loss.ts";
import { obstacleSamples, obstacleSampling } from "../../metrics/obstacles.ts";
import type { TimeSample } from "../../metrics/time-samples.ts";
import { fixedSampler, type LossTerm } from "./term.ts";

export const corridorTerm: LossTerm<"corridor"> = {
  name: "corridor",
  partsOf({ problem: { objective, protocol }, settings }) {
    if (!objective.corridor) return [];
    const sampler = fixedSampler(corridorSamples(objective.corridor, protocol.breaks));
    return [{ label: "Corridor", weight: settings.corridorWeight, sampler }];
  },
};

export const obstacleTerm: LossTerm<"obstacles"> = {
  name: "obstacles",
  partsOf({ problem }) {
    const { obstacles } = problem.objective;
    // All obstacles are sampled at the same times, which are chosen once per bridge.
    let known: { bridge?: Bridge; counts: Vector; samples: TimeSample[][] } = { counts: [], samples: [] };
    const samplesFor = (bridge: Bridge): TimeSample[][] => {
      const counts = bridge === known.bridge ? known.counts : obstacleSampling(bridge, obstacles, known.counts);
      const isFiner = counts.some((count, k) => count !== known.counts[k]);
      const samples = isFiner ? obstacles.map((obstacle) => obstacleSamples(bridge, obstacle, counts)) : known.samples;
      known = { bridge, counts, samples };
      return samples;
    };
    return obstacles.map(({ weight }, i) => ({
      label: `Obstacle ${i + 1}`,
      weight,
      sampler: (bridge) => samplesFor(bridge)[i],
    }));
  },
};
