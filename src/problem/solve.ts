import { solveBridge, type Bridge } from "../math/bridge/bridge.ts";
import { growthOf, MAX_GROWTH } from "../math/bridge/cascade.ts";
import { controlLawAt } from "../math/bridge/control-law.ts";
import { Matrix } from "../math/linalg/matrix.ts";
import { largest, smallest } from "../math/linalg/vector.ts";
import type { BridgeProblem } from "../math/model.ts";
import { brief, InputError } from "./input-error.ts";

/** At the horizon the bridge conditional must have G = I and U = 0. This is how far from that it may be. */
const MAX_MISS = 1e-5;

/** Solves a valid problem, or names the setting that takes it beyond float64. */
export function solveChecked(problem: BridgeProblem): Bridge {
  const bridge = solveBridge(problem);
  checkGrowth(bridge);
  checkBothEnds(bridge);
  return bridge;
}

function checkGrowth({ cascade }: Bridge): void {
  const { breaks, intervals } = cascade;
  const spans = intervals.map(({ sigma }, k) => sigma.norm1() * (breaks[k + 1] - breaks[k]));
  if (growthOf(cascade) <= MAX_GROWTH || largest(spans) === 0) return;
  throw new InputError(
    ["protocol", "intervals", spans.indexOf(largest(spans)), "sigma"],
    `drives paths apart by a factor above ${brief(MAX_GROWTH)}, which float64 cannot steer back accurately`,
    "Weaken the drift σ, shorten the horizon, or add stiffness β to hold the paths",
  );
}

function checkBothEnds(bridge: Bridge): void {
  const { cascade, horizon, dimension } = bridge;
  const [start, end] = [0, horizon].map((time) => controlLawAt(bridge, time));
  const miss = end.conditional.G.minus(Matrix.identity(dimension)).norm1() + end.conditional.U.norm1();
  if (!(miss <= MAX_MISS)) {
    const stiffness = cascade.intervals.map(({ beta, kappa }) => beta.norm1() * kappa.value);
    const noise = cascade.intervals.map(({ kappa }) => kappa.value);
    const tooStiff = largest(stiffness) * horizon ** 2 > 1;
    const k = tooStiff ? stiffness.indexOf(largest(stiffness)) : noise.indexOf(smallest(noise));
    throw new InputError(
      ["protocol", "intervals", k, tooStiff ? "beta" : "kappa"],
      "is too extreme to compute with in float64",
      "Bring the stiffness β and the noise κ closer to 1, by changing units if need be",
    );
  }

  // At time 0, N = (I + D R)⁻¹ = R⁻¹ Σ. When the target is far wider than the noise, I + D R cancels to nearly zero.
  const lost = start.groups.find(({ N, feedForward }) => !(N.norm1() < 1e10 && Number.isFinite(feedForward.norm1())));
  if (lost) {
    throw new InputError(
      ["target", "components", lost.target.members[0], "covariance"],
      "is more than 10¹⁰ times the variance that the noise κ builds up under this stiffness β",
      "Narrow the component, raise κ, or lower β",
    );
  }
}
