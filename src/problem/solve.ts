import { solveBridge, type Bridge } from "../math/bridge/bridge.ts";
import { cascadesBetween, growthOf, MAX_GROWTH, type Cascade } from "../math/bridge/cascade.ts";
import { conditionalAt } from "../math/bridge/conditional.ts";
import { feedbackOf } from "../math/bridge/feedback.ts";
import type { Leg } from "../math/bridge/leg.ts";
import { unsteeredDirections } from "../math/bridge/noise.ts";
import { NoConvergenceError } from "../math/bridge/potentials.ts";
import { coefficientsOf } from "../math/bridge/segment.ts";
import { NotFiniteError } from "../math/linalg/not-finite.ts";
import { largest, smallest, type Vector } from "../math/linalg/vector.ts";
import {
  dimensionOf,
  mayMissRequestedEnds,
  intervalAt,
  isOneIndependentLeg,
  stopsOf,
  type BridgeProblem,
} from "../math/model.ts";
import { brief, InputError, listed, type Path } from "./input-error.ts";
import { atomCount, checkLegSize, checkPotentialsSize } from "./limits.ts";

/**
 * In exact arithmetic, the bridge conditional has G = I and U = 0 at the end of a leg. A problem is refused if rounding
 * makes the error larger than this.
 */
const MAX_MISS = 1e-5;

const MOST_NAMED = 4;

type NamedProblem = BridgeProblem & { readonly coordinates?: readonly string[] };

/**
 * Solves a valid problem. Throws an `InputError` that names the setting at fault if the model does not support the
 * problem, or if float64 cannot compute it accurately.
 */
export function solveChecked(problem: NamedProblem): Bridge {
  checkSteerable(problem);
  if (!isOneIndependentLeg(problem)) checkLegs(problem);
  const bridge = solveOrExplain(problem);
  bridge.legs.forEach((leg, n) => {
    checkCascade(leg.cascade, problem);
    checkEndings(leg, endPathOf(problem, n));
  });
  return bridge;
}

function directionText(direction: Vector, names?: readonly string[]): string {
  const j = direction.findIndex((entry) => Math.abs(entry) > 1 - 1e-9);
  if (j < 0) return `the direction (${direction.map((entry) => brief(Number(entry.toFixed(3)))).join(", ")})`;
  const name = names?.[j] ?? `x${j + 1}`;
  return `${name} (the direction [${direction.map((_, i) => Number(i === j)).join(", ")}])`;
}

function checkSteerable({ protocol, coordinates }: NamedProblem): void {
  protocol.intervals.forEach((interval, k) => {
    const lost = typeof interval.kappa === "number" ? [] : unsteeredDirections(coefficientsOf(interval));
    if (lost.length === 0) return;
    const named = lost.slice(0, MOST_NAMED).map((direction) => directionText(direction, coordinates));
    throw new InputError(
      ["protocol", "intervals", k, "kappa"],
      `leaves the cloud with no way to be steered along ${listed(lost.length > MOST_NAMED ? [...named, `${lost.length - MOST_NAMED} more`] : named)}`,
      "The control acts only where the noise does. Add noise in those directions (a column of the input matrix B), or add a drift σ that carries the noise into them",
    );
  });
}

function solveOrExplain(problem: BridgeProblem): Bridge {
  try {
    return solveBridge(problem);
  } catch (error) {
    const isLost = error instanceof NoConvergenceError || error instanceof NotFiniteError;
    if (!isLost || !mayMissRequestedEnds(problem)) throw error;
    throw new InputError(
      ["The Schrödinger coupling"],
      "could not be solved, because the noise is too small for components that lie so far apart",
      "Raise the noise κ, or use the matched coupling",
    );
  }
}

/** Throws the error for a feature that does not work with a source of samples. `needs` names the feature. */
export function refuseSamples(needs: string): never {
  throw new InputError(
    ["source"],
    `is a list of points, and ${needs} needs one point or a mixture`,
    "Fit a mixture to the points, as `bridge-lab import FILE --fit` does",
  );
}

const endPathOf = (problem: BridgeProblem, leg: number): Path =>
  leg < problem.waypoints.length ? ["waypoints", leg] : ["target"];

/** Checks that the source, the coupling and the waypoints can be used together, and that no leg is too large. */
function checkLegs(problem: BridgeProblem): void {
  const { coupling, source, target, waypoints } = problem;
  if (source.kind === "noised") {
    if (waypoints.length === 0) return;
    throw new InputError(
      ["A noised source"],
      "cannot have waypoints, because it is made from the target alone",
      "Remove the waypoints, or choose another source",
    );
  }
  if (coupling === "schrodinger" && waypoints.length > 0) {
    throw new InputError(
      ["The Schrödinger coupling"],
      "cannot have waypoints: it changes the shape of the cloud at both ends of a leg, so the legs before and after a waypoint would not join up",
      "Remove the waypoints, or use the matched coupling",
    );
  }
  const needs = { independent: "a waypoint", matched: "the matched coupling", schrodinger: "the Schrödinger bridge" };
  if (source.kind === "samples") refuseSamples(needs[coupling]);
  if (mayMissRequestedEnds(problem))
    checkPotentialsSize(atomCount(source), target.components.length, dimensionOf(problem));
  const counts = stopsOf(problem).map(({ components }) => components.length);
  counts
    .slice(1)
    .forEach((endings, n) => checkLegSize(counts[n], endings, dimensionOf(problem), endPathOf(problem, n)));
  if (coupling === "independent") return;
  // Check the cascades before solving, because the coupling's plan cannot be computed from a cascade that has
  // overflowed.
  const { breaks, intervals } = problem.protocol;
  const times = stopsOf(problem).map(({ time }) => time);
  for (const cascade of cascadesBetween(times, breaks, intervals.map(coefficientsOf))) checkCascade(cascade, problem);
}

function checkCascade(cascade: Cascade, { protocol }: BridgeProblem): void {
  const { breaks, intervals } = cascade;
  const pathOf = (k: number, field: string): Path => [
    "protocol",
    "intervals",
    intervalAt(protocol.breaks, breaks[k]),
    field,
  ];
  const spans = intervals.map(({ sigma }, k) => sigma.norm1() * (breaks[k + 1] - breaks[k]));
  if (!(growthOf(cascade) <= MAX_GROWTH) && largest(spans) > 0) {
    throw new InputError(
      pathOf(spans.indexOf(largest(spans)), "sigma"),
      `drives paths apart by a factor above ${brief(MAX_GROWTH)}, which is too much to compute accurately in float64`,
      "Weaken the drift σ, shorten the horizon, or add stiffness β to hold the paths",
    );
  }

  const end = breaks[breaks.length - 1];
  const { G, U } = conditionalAt(cascade, end);
  if (G.plusIdentity(-1).norm1() + U.norm1() <= MAX_MISS) return;
  const stiffness = intervals.map(({ beta, kappa }) => beta.norm1() * kappa.norm1());
  const noise = intervals.map(({ kappa }) => kappa.norm1());
  const tooStiff = largest(stiffness) * (end - breaks[0]) ** 2 > 1;
  throw new InputError(
    tooStiff ? pathOf(stiffness.indexOf(largest(stiffness)), "beta") : pathOf(noise.indexOf(smallest(noise)), "kappa"),
    "is too extreme to compute with in float64",
    "Bring the stiffness β and the noise κ closer to 1, by changing units if need be",
  );
}

/**
 * Refuses an ending that is too wide to compute. At the start of a leg, N = (I + D R)⁻¹ = R⁻¹ Q. When an ending is far
 * wider than the noise, I + D R cancels to nearly zero, and N loses its accuracy.
 */
function checkEndings({ cascade, significantPairs }: Leg, path: Path): void {
  const lost = [...new Set(significantPairs.map(({ target }) => target))].find((target) => {
    const { N, lambda } = feedbackOf(target, cascade.suffixes[0]);
    return !(N.norm1() < 1e10 && Number.isFinite(lambda.norm1()));
  });
  if (!lost) return;
  throw new InputError(
    [...path, "components", lost.members[0], "covariance"],
    "is more than 10¹⁰ times the variance that the noise κ builds up under this stiffness β",
    "Narrow the component, raise κ, or lower β",
  );
}
