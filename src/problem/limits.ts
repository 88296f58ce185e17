export const LIMITS = {
  dimension: 64,
  intervals: 256,
  components: 256,
  atoms: 10_000,
  /** Source atoms × target components × d²: the numbers in one marginal. */
  marginalSize: 20_000_000,
  /** Source components × target components, each pair of which has matrices of its own. */
  mixturePairs: 65_536,
  knots: 1024,
  obstacles: 64,
  iterations: 100_000,
  steps: 20_000,
  particles: 1_048_576,
  /** Outside the lab: steps, particles × d, and the numbers in a reference set. */
  offlineSteps: 10_000_000,
  offlineCoordinates: 2 ** 27,
  referenceNumbers: 2 ** 27,
  seed: 2 ** 32 - 1,
  /** Of any number in a problem. */
  magnitude: 1e15,
  fileBytes: 64 * 2 ** 20,
  nesting: 64,
} as const;

export const nextSeed = (seed: number): number => (seed + 1) % (LIMITS.seed + 1);
