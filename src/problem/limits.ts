import { intervalCost, matrixCost, TYPICAL_CPU_SPEED } from "../math/cost.ts";
import { sum } from "../math/linalg/vector.ts";
import { dimensionOf, hasOwnEnds, legEndsOf, type BridgeProblem } from "../math/model.ts";
import { brief, counted, InputError, type Path } from "./input-error.ts";

export const LIMITS = {
  dimension: 64,
  intervals: 1024,
  /** Intervals × d². */
  protocolSize: 2 ** 20,
  components: 256,
  atoms: 10_000,
  /** Source atoms × target components × d²: the numbers in one marginal. */
  marginalSize: 20_000_000,
  /** Source components × target components, each pair of which has matrices of its own. */
  mixturePairs: 65_536,
  waypoints: 64,
  /** Starts × endings on one leg, where particles follow the summed field; and that × d², the numbers in one step. */
  legPairs: 16_384,
  legSize: 2 ** 21,
  /** Under the Schrödinger coupling, (starts + endings) × (d + 1): the unknowns of its potentials. */
  potentials: 2048,
  stochasticity: 4,
  guidance: 100,
  knots: 1024,
  obstacles: 64,
  aims: 64,
  /** In learning: the parameters, and intervals × d², which sets the memory of a gradient. */
  parameters: 65_536,
  learningSize: 2 ** 17,
  sweepValues: 1000,
  iterations: 100_000,
  steps: 20_000,
  particles: 1_048_576,
  /** Outside the lab: steps, particles × d, and the numbers in a reference set. */
  offlineSteps: 10_000_000,
  offlineCoordinates: 2 ** 27,
  referenceNumbers: 2 ** 27,
  /** In the table for Python, which is held in memory whole. */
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
    "Merge neighbouring intervals, or give a schedule fewer timesteps",
  );
}

/** Each count may be within its own limit while their product would exhaust time or memory. */
export function checkMarginalSize(source: CountableSource, components: number, dimension: number): void {
  const pairs = atomCount(source) * components;
  const refuse = (product: string, value: number, limit: number): never => {
    const cause = `makes ${product} = ${brief(value)}, above the limit of ${brief(limit)}`;
    throw new InputError(["source"], cause, "Use fewer starts or fewer target components");
  };
  if (pairs * dimension ** 2 > LIMITS.marginalSize) {
    refuse("source atoms × target components × dimension²", pairs * dimension ** 2, LIMITS.marginalSize);
  }
  if (source.kind === "mixture" && pairs > LIMITS.mixturePairs) {
    refuse("source components × target components", pairs, LIMITS.mixturePairs);
  }
}

/** For a leg on which particles follow the summed field. `path` is the field that asks for that. */
export function checkLegSize(starts: number, endings: number, dimension: number, path: Path): void {
  const most = Math.min(LIMITS.legPairs, Math.floor(LIMITS.legSize / dimension ** 2));
  if (starts * endings <= most) return;
  throw new InputError(
    path,
    `needs every pair of ${counted(starts, "start")} and ${counted(endings, "ending")}, and the limit in dimension ${dimension} is ${counted(most, "pair")}`,
    "Use fewer components",
  );
}

export function checkPotentialsSize(starts: number, endings: number, dimension: number): void {
  const unknowns = (starts + endings) * (dimension + 1);
  if (unknowns <= LIMITS.potentials) return;
  throw new InputError(
    ["The Schrödinger coupling"],
    `needs (starts + endings) × (dimension + 1) = ${brief(unknowns)} unknowns, above the limit of ${brief(LIMITS.potentials)}`,
    `Use at most ${Math.floor(LIMITS.potentials / (dimension + 1))} starts and endings together, or the matched coupling`,
  );
}

/** The most samples that a source may have beside this target. */
export function maxStarts(problem: BridgeProblem): number {
  return Math.min(
    LIMITS.atoms,
    Math.floor(LIMITS.marginalSize / problem.target.components.length / dimensionOf(problem) ** 2),
  );
}

/** A wait of this many milliseconds is noticed. */
const LARGE_MILLISECONDS = 165;

/**
 * Whether solving it, or checking its steps, may keep the user waiting. That is decided before any work has been timed,
 * and a file must open in the same way on every computer, so the speed is the typical one.
 */
export const isLarge = (problem: BridgeProblem): boolean =>
  solvingCost(problem) / TYPICAL_CPU_SPEED > LARGE_MILLISECONDS;

const TYPICAL_NEWTON_STEPS = 10;

/** It counts every covariance as a different one. */
function solvingCost(problem: BridgeProblem): number {
  const { source, protocol } = problem;
  // Samples all share one covariance.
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
  const onPotentials = hasOwnEnds(problem) ? TYPICAL_NEWTON_STEPS * (fewer ** 2 * more + 2000 * pairs) : 0;
  return onMatrices + onPotentials + atomCount(source) * (200 * endings + 10 * dimension ** 2);
}
