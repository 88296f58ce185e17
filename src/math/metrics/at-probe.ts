/** Metrics of one place in the plane, for goals that are met by moving the probe. Each costs one field. */

import { lastLeg } from "../bridge/bridge.ts";
import { fieldAt } from "../bridge/field.ts";
import { componentsOf } from "../bridge/mixture.ts";
import { evaluatorOf, type PointValues } from "../bridge/point-values.ts";
import { minus, norm, smallest } from "../linalg/vector.ts";
import type { Measurement, Metric, MetricPlace } from "./metric.ts";

/** Above two dimensions a probe is a point of the stage's plane, and not of the problem's space. */
function valuesAt({ bridge }: Measurement, { time, probe }: MetricPlace): PointValues | null {
  if (!probe || bridge.dimension !== 2) return null;
  const field = fieldAt(bridge, time);
  return field.isDefined ? evaluatorOf(field)(probe) : null;
}

const AT_PROBE = {
  per: "time",
  decimals: 2,
  needs: "a problem in the plane, and the probe: tap the stage to place it",
} as const;

export const scoreLength: Metric<"scoreLength"> = {
  name: "scoreLength",
  label: "Length of the score",
  meaning: "How steeply the logarithm of the density rises at the probe.",
  tex: String.raw`\|\nabla \log p_t(x)\|`,
  ...AT_PROBE,
  measure(measurement, place) {
    const score = valuesAt(measurement, place)?.score;
    return score ? norm(score) : null;
  },
};

export const controlLength: Metric<"controlLength"> = {
  name: "controlLength",
  label: "Length of the control",
  meaning: "How hard a particle at the probe is steered.",
  tex: String.raw`\|u_t(x)\|`,
  ...AT_PROBE,
  measure(measurement, place) {
    const values = valuesAt(measurement, place);
    return values && norm(values.control);
  },
};

export const lookUpGap: Metric<"lookUpGap"> = {
  name: "lookUpGap",
  label: "Look-up's gap",
  meaning: "The distance from the probe's look-up to the nearest centre of an ending.",
  tex: String.raw`\min_k \|\hat x_T(x) - m_k\|`,
  ...AT_PROBE,
  measure(measurement, place) {
    const values = valuesAt(measurement, place);
    const leg = lastLeg(measurement.bridge);
    if (!values || place.time < leg.start) return null;
    return smallest(componentsOf(leg.target).map(({ mean }) => norm(minus(values.lookUp, mean))));
  },
};

export const probeDensity: Metric<"density"> = {
  name: "density",
  label: "Density",
  meaning: "The cloud's exact density at the probe.",
  tex: String.raw`p_t(x)`,
  ...AT_PROBE,
  decimals: 3,
  measure(measurement, place) {
    const logDensity = valuesAt(measurement, place)?.logDensity ?? null;
    return logDensity === null ? null : Math.exp(logDensity);
  },
};
