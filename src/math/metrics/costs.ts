/**
 * The two parts of the cost that `model.ts` defines, and the unweighted squared distance from the guide points:
 *
 *     control effort    E ∫ ‖u‖² / (2κ) dt
 *     potential cost    ∫ E ½ (X − ν)ᵀ β (X − ν) dt
 *     guide cost        ∫ E ‖X − ν‖² dt
 *
 * The potential cost and the guide cost need only the moments of the marginal. The control effort needs no simulated
 * paths either. In the paper's model, each start has its own control. If a particle also knew its ending, that control
 * would be linear in a Gaussian position, and its effort would have a closed form. A particle that does not know its
 * ending needs less effort, by exactly the mutual information between the ending and X_T, whatever the protocol. This
 * is Duncan's theorem, which equates mutual information with half the integrated squared error of a filter. For
 * problems outside the paper's model, the effort comes from `field-effort.ts`.
 *
 * Each cost is a quadrature in time, at O(d³) per node. `pooled-leg.ts` avoids repeating that work for every group of
 * endings.
 *
 * Paper: the cost-to-go J_t in section 4, and J_kin in section 5. The paper's guide cost, in section 6.3, is measured
 * from a continuous ramp. Pass that ramp as `guideAt` to reproduce it.
 */

import type { Bridge } from "../bridge/bridge.ts";
import { conditionOnEndpoints } from "../bridge/conditional.ts";
import { controlLawOf, feedForwardPerStart, type ControlLaw } from "../bridge/control-law.ts";
import type { Leg } from "../bridge/leg.ts";
import { marginalMoments } from "../bridge/marginal.ts";
import type { Moments } from "../bridge/mixture.ts";
import { noiseTimes } from "../bridge/noise.ts";
import type { Coefficients } from "../bridge/segment.ts";
import { Matrix } from "../linalg/matrix.ts";
import { innerProduct } from "../linalg/sums.ts";
import { dot, sum, type Vector } from "../linalg/vector.ts";
import { standardNodesOf, type Estimate } from "../sampling/expectation.ts";
import { informationIn } from "./commitment.ts";
import { fieldEffortOf } from "./field-effort.ts";
import { measurementOf, type Measurement, type Metric, type OnProgress } from "./metric.ts";
import { pooledLegOf } from "./pooled-leg.ts";
import { splitsAtNodes, timeNodes } from "./time-quadrature.ts";

export interface Costs {
  readonly guideCost: number;
  readonly potentialCost: number;
}

interface Integrals extends Costs {
  /** In the paper's model, the effort of particles that know both their start and their ending. */
  readonly informedEffort: number;
}

/** Operations that the mutual information may take, where it must be sampled. */
const INFORMATION_BUDGET = 2e7;

/** E (X − point) (X − point)ᵀ */
export function secondMoment({ mean, covariance }: Moments, point: Matrix): Matrix {
  const offset = mean.minus(point);
  return covariance.plus(offset.times(offset.T));
}

/** The potential cost per unit of time, as a 1 × 1 matrix, from the second moment about the guide point. */
export const potentialOf = ({ beta }: Coefficients, second: Matrix): Matrix => innerProduct(beta, second).scale(0.5);

/**
 * Computes all three integrals in one pass over time. If `guideAt` is given, distances are measured from that curve
 * instead of the guide points.
 */
function integralsOf(bridge: Bridge, onProgress?: OnProgress, guideAt?: (time: number) => Vector): Integrals {
  const { pooled, extraEffort = 0 } = bridge.paperLeg ? pooledLegOf(bridge.paperLeg) : {};
  const legs = pooled ? [pooled] : bridge.legs;
  let guideCost = 0;
  let potentialCost = 0;
  let informedEffort = extraEffort;
  for (const [n, leg] of legs.entries()) {
    const nodes = timeNodes(leg);
    let done = 0;
    for (const [{ time, weight }, split] of splitsAtNodes(leg.cascade, nodes)) {
      const law = pooled && controlLawOf(pooled, split);
      const moments = marginalMoments(leg, law?.conditional ?? conditionOnEndpoints(split.before, split.after));
      const second = secondMoment(moments, guideAt ? Matrix.column(guideAt(time)) : split.interval.nu);
      guideCost += weight * second.trace();
      potentialCost += weight * potentialOf(split.interval, second).value;
      if (law) informedEffort += weight * informedPower(leg, law);
      onProgress?.((n + ++done / nodes.length) / legs.length);
    }
  }
  return { guideCost, potentialCost, informedEffort };
}

export function costsOf(bridge: Bridge, guideAt?: (time: number) => Vector): Costs {
  const { guideCost, potentialCost } = integralsOf(bridge, undefined, guideAt);
  return { guideCost, potentialCost };
}

/** The effort that particles save by not knowing their ending. */
const endingInformationOf = ({ legs: [leg] }: Bridge): Estimate =>
  informationIn(leg.target, leg, standardNodesOf(leg.target, INFORMATION_BUDGET));

function perStartEffort({ bridge, once }: Measurement): Estimate | null {
  if (!bridge.paperLeg) return null;
  const { value, standardError } = once(endingInformationOf);
  return { value: once(integralsOf).informedEffort - value, standardError };
}

/**
 * The effort of particles that each follow the control of their own start. Null for problems outside the paper's model.
 */
export const perStartEffortOf = (bridge: Bridge): Estimate | null => perStartEffort(measurementOf(bridge, {}));

/** The effort per unit of time if the ending were known: Σ π_k E‖u_k‖² / (2κ), for u_k = κ (p_k − Λ r + V z̃). */
function informedPower(leg: Leg, law: ControlLaw): number {
  const { G, W } = law.conditional;
  const { kappa } = law.split.interval;
  const powerOf = (covariance: Matrix): number => noiseTimes(kappa, covariance).trace();
  const perGroup = law.groups.map(({ target, Lambda, feedForward }) => {
    const costates = feedForward.minus(Lambda.times(G.times(target.centredMeans)));
    const ofMeans = costates.hadamard(noiseTimes(kappa, costates)).columnSums().toList();
    return (
      dot(target.weights, ofMeans) +
      sum(target.weights) * powerOf(Lambda.sandwich(W.plus(G.sandwich(target.covariance))))
    );
  });
  const fromStarts = leg.hasRandomStart
    ? powerOf(feedForwardPerStart(leg, law).sandwich(leg.sourceMoments.covariance))
    : 0;
  return (sum(perGroup) + fromStarts) / 2;
}

export const guideCost: Metric<"guideCost"> = {
  name: "guideCost",
  label: "Guide cost",
  meaning:
    "How far the particles stray from the guide points: their mean squared distance from the current guide point, added up over time.",
  tex: String.raw`\int_0^T \mathbb E\,\|X_t - \nu_t\|^2\, dt`,
  reportKey: "guideCost",
  measure: ({ once }) => once(integralsOf).guideCost,
};

export const potentialCost: Metric<"potentialCost"> = {
  name: "potentialCost",
  label: "Potential cost",
  meaning:
    "The cost of straying from the guide points: half the squared distance times the stiffness, added up over time. The bridge minimises this cost plus the control effort.",
  tex: String.raw`\int_0^T \mathbb E\; \tfrac12 (X-\nu)^{\mathsf T} \beta\, (X-\nu)\, dt`,
  reportKey: "potentialCost",
  measure: ({ once }) => once(integralsOf).potentialCost,
};

export const controlEffort: Metric<"controlEffort"> = {
  name: "controlEffort",
  label: "Control effort",
  meaning:
    "How hard the particles must be steered. If the coupling is independent and there is no waypoint, the steering of each particle also uses where that particle started. A value that is estimated by sampling is shown with its standard error.",
  tex: String.raw`\mathbb E \int_0^T \frac{\|u\|^2}{2\kappa}\, dt`,
  reportKey: "controlEffort",
  measure: (measurement) => perStartEffort(measurement) ?? measurement.once(fieldEffortOf),
};

/**
 * The field effort. If all particles start at one point, knowing the start adds nothing, so the field effort equals the
 * per-start effort, which is used instead.
 */
export const summedEffortOf = (measurement: Measurement): Estimate =>
  (!measurement.bridge.legs[0].hasRandomStart && perStartEffort(measurement)) || measurement.once(fieldEffortOf);

export const fieldEffort: Metric<"fieldEffort"> = {
  name: "fieldEffort",
  label: "Field effort",
  meaning:
    "The effort of steering every particle by its current position alone, without knowing its start. This is the control that the lab draws and exports. The field effort is never more than the control effort.",
  tex: String.raw`\int_0^T \mathbb E\, \frac{\|u_t(X_t)\|^2}{2\kappa}\, dt`,
  reportKey: "fieldEffort",
  measure: summedEffortOf,
};

export const totalCostFrom = (effort: Estimate, potential: number): Estimate => ({
  ...effort,
  value: effort.value + potential,
});

export const totalCostOf = (measurement: Measurement): Estimate =>
  totalCostFrom(summedEffortOf(measurement), measurement.once(integralsOf).potentialCost);

export const totalCost: Metric<"totalCost"> = {
  name: "totalCost",
  label: "Total cost",
  meaning:
    "The cost of steering (the field effort) plus the cost of straying from the guide points (the potential cost). Use this total to compare couplings. Between the same two distributions, no coupling costs less than the Schrödinger bridge.",
  tex: String.raw`\int_0^T \mathbb E \Big[ \frac{\|u_t(X_t)\|^2}{2\kappa} + \tfrac12 (X-\nu)^{\mathsf T} \beta\, (X-\nu) \Big] dt`,
  measure: totalCostOf,
};
