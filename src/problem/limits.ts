import { intervalCost, matrixCost, TYPICAL_CPU_SPEED } from "../math/cost.ts";
import { sum } from "../math/linalg/vector.ts";
import { dimensionOf, mayMissRequestedEnds, legEndsOf, type BridgeProblem } from "../math/model.ts";
import { brief, counted, InputError, type Path } from "./input-error.ts";

export const LIMITS = {
  dimension: 64,
  intervals: 1024,
  /** The limit on the number of intervals × d², where d is the dimension. */
  protocolSize: 2 ** 20,
  components: 256,
  atoms: 10_000,
  /** The limit on the size of one marginal: source points or components × target components × d². */
  marginalSize: 20_000_000,
  /** The limit on source components × target components, because each such pair needs its own matrices. */
  mixturePairs: 65_536,
  waypoints: 64,
  /**
   * These two limits apply to a leg whose drift is summed over every pair of a start and an ending. `legPairs` limits
   * the pairs, and `legSize` limits pairs × d², which is how many numbers one simulation step needs.
   */
  legPairs: 16_384,
  legSize: 2 ** 21,
  /** The limit on the unknowns that the Schrödinger coupling solves for: (starts + endings) × (d + 1). */
  potentials: 2048,
  stochasticity: 4,
  guidance: 100,
  knots: 1024,
  obstacles: 64,
  aims: 64,
  /**
   * Limits for learning. `parameters` limits the number of learned parameters. `learningSize` limits intervals × d²,
   * which determines how much memory a gradient needs.
   */
  parameters: 65_536,
  learningSize: 2 ** 17,
  sweepValues: 1000,
  iterations: 100_000,
  steps: 20_000,
  particles: 1_048_576,
  /**
   * Limits for the command line and the library: on the steps, on particles × d, and on the numbers in a reference set.
   */
  offlineSteps: 10_000_000,
  offlineCoordinates: 2 ** 27,
  referenceNumbers: 2 ** 27,
  /** The limit on the numbers in the table exported for Python, all of which must fit in memory at once. */
  pythonNumbers: 2 ** 25,
  seed: 2 ** 32 - 1,
  /** The greatest magnitude of any number in a problem. */
  magnitude: 1e15,
  fileBytes: 64 * 2 ** 20,
  nesting: 64,
} as const;

export const nextSeed = (seed: number): number => (seed + 1) % (LIMITS.seed + 1);

type CountableSource =
  | { readonly kind: "point" | "noised" }
  | { readonly kind: "samples"; readonly points: readonly unknown[] }
  | { readonly kind: "mixture"; readonly components: readonly unknown[] };

export function atomCount(source: CountableSource): number {
  return source.kind === "samples" ? source.points.length : source.kind === "mixture" ? source.components.length : 1;
}

export const mostIntervals = (dimension: number): number =>
  Math.min(LIMITS.intervals, Math.floor(LIMITS.protocolSize / dimension ** 2));

export function checkProtocolSize(intervals: number, dimension: number): void {
  if (intervals <= mostIntervals(dimension)) return;
  throw new InputError(
    ["The protocol"],
    `has ${counted(intervals, "interval")}, and the limit in dimension ${dimension} is ${brief(mostIntervals(dimension))}`,
    "Merge neighbouring intervals, or use a noise schedule with fewer timesteps",
  );
}

/**
 * Limits the product of the source's size and the target's size. Each may be within its own limit while the product
 * would take too much time or memory.
 */
export function checkMarginalSize(source: CountableSource, components: number, dimension: number): void {
  const starts = atomCount(source);
  const mostBySize = Math.floor(LIMITS.marginalSize / dimension ** 2);
  const mostPairs = source.kind === "mixture" ? Math.min(mostBySize, LIMITS.mixturePairs) : mostBySize;
  if (starts * components <= mostPairs) return;
  const noun = source.kind === "mixture" ? "component" : "point";
  throw new InputError(
    ["The source"],
    `has ${counted(starts, noun)} and the target has ${counted(components, "component")}. That makes ${counted(starts * components, "pair")}, and the limit in dimension ${dimension} is ${brief(mostPairs)}`,
    `Use fewer source ${noun}s or fewer target components`,
  );
}

/**
 * Limits the size of a leg whose drift is summed over every pair of a start and an ending. `path` names the setting
 * that makes this sum necessary.
 */
export function checkLegSize(starts: number, endings: number, dimension: number, path: Path): void {
  const most = Math.min(LIMITS.legPairs, Math.floor(LIMITS.legSize / dimension ** 2));
  if (starts * endings <= most) return;
  throw new InputError(
    path,
    `needs every pair of ${counted(starts, "start")} and ${counted(endings, "ending")}. That makes ${counted(starts * endings, "pair")}, and the limit in dimension ${dimension} is ${counted(most, "pair")}`,
    "Use fewer components in the source, the target or the waypoints",
  );
}

export function checkPotentialsSize(starts: number, endings: number, dimension: number): void {
  const unknowns = (starts + endings) * (dimension + 1);
  if (unknowns <= LIMITS.potentials) return;
  throw new InputError(
    ["The Schrödinger coupling"],
    `allows at most ${brief(Math.floor(LIMITS.potentials / (dimension + 1)))} source and target components together in dimension ${dimension}, and this problem has ${brief(starts + endings)}`,
    "Use fewer components, or use the matched coupling",
  );
}

/** The greatest number of source points that is allowed with this problem's target and dimension. */
export function maxStarts(problem: BridgeProblem): number {
  return Math.min(
    LIMITS.atoms,
    Math.floor(LIMITS.marginalSize / problem.target.components.length / dimensionOf(problem) ** 2),
  );
}

/** A user notices a wait of this many milliseconds. */
const LARGE_MILLISECONDS = 165;

/**
 * Whether solving the problem, or checking its steps, may take long enough for the user to notice. The estimate uses a
 * typical CPU speed, because it is needed before any work has been timed, and because a file must open in the same way
 * on every computer.
 */
export const isLarge = (problem: BridgeProblem): boolean =>
  solvingCost(problem) / TYPICAL_CPU_SPEED > LARGE_MILLISECONDS;

const TYPICAL_NEWTON_STEPS = 10;

/** Estimates the work of solving the problem, assuming that no two components share a covariance. */
function solvingCost(problem: BridgeProblem): number {
  const { source, protocol } = problem;
  // The points of a source of samples all have the same covariance, so they count as one.
  const counts = [
    source.kind === "mixture" ? atomCount(source) : 1,
    ...legEndsOf(problem).map(({ components }) => components.length),
  ];
  const pairs = sum(counts.slice(1).map((endings, n) => counts[n] * endings));
  const intervals = protocol.intervals.length;
  const dimension = dimensionOf(problem);
  const endings = counts[counts.length - 1];
  const onMatrices = intervals * intervalCost(dimension) + 10 * (pairs + intervals * endings) * matrixCost(dimension);
  const [fewer, more] = [counts[0], endings].toSorted((a, b) => a - b).map((count) => count * (dimension + 1));
  const onPotentials = mayMissRequestedEnds(problem) ? TYPICAL_NEWTON_STEPS * (fewer ** 2 * more + 2000 * pairs) : 0;
  return onMatrices + onPotentials + atomCount(source) * (200 * endings + 10 * dimension ** 2);
}
