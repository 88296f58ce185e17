/**
 * Metrics that are measured at the probe, for lesson goals that a student meets by moving the probe. Each metric builds
 * the field at one time.
 */

import { lastLeg } from "../bridge/bridge.ts";
import { fieldAt } from "../bridge/field.ts";
import { componentsOf } from "../bridge/mixture.ts";
import { evaluatorOf, type PointValues } from "../bridge/point-values.ts";
import { minus, norm, smallest } from "../linalg/vector.ts";
import type { Measurement, Metric, MetricPlace } from "./metric.ts";

/**
 * Null unless the problem is two-dimensional. In more dimensions the probe marks only a point of the plane that is
 * shown, which does not determine a point of the problem's space.
 */
function valuesAt({ bridge }: Measurement, { time, probe }: MetricPlace): PointValues | null {
  if (!probe || bridge.dimension !== 2) return null;
  const field = fieldAt(bridge, time);
  return field.isDefined ? evaluatorOf(field)(probe) : null;
}

const AT_PROBE = {
  per: "time",
  decimals: 2,
  needs: "a two-dimensional problem and the probe. Tap the stage to place the probe",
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
  label: "Look-up gap",
  meaning:
    "The distance from the probe's look-up to the centre of the nearest ending. The look-up is where a particle at the probe ends, on average.",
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
