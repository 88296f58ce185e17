import type { IntegratorName } from "../math/integrators/index.ts";
import type { LearningSettings } from "../math/learning/settings.ts";
import { dimensionOf, type Block, type BridgeProblem, type Component, type Source } from "../math/model.ts";
import type { Objective } from "../math/objective.ts";

export const FORMAT = "bridge-lab";
/** The newest. A problem has the lowest version that can hold it: see `versions.ts`. */
export const VERSION = 2;

export interface Simulation {
  readonly integrator: IntegratorName;
  readonly steps: number;
  readonly particles: number;
  readonly seed: number;
  /** γ, from 0 to 4. It scales the noise and leaves the marginals: 0 is an ODE, and 1 the SDE. */
  readonly stochasticity: number;
}

/** The mixture that a source's samples came from, and the seed of the draw if it was ours. */
export interface Entrances {
  readonly components: readonly Component[];
  readonly seed?: number;
}

/** A coordinate x of the problem is `centre` + `deviation` · x in the data's column `name`. */
export interface CoordinateScale {
  readonly name: string;
  readonly centre: number;
  readonly deviation: number;
}

export interface DataUnits {
  /** The problem's time 0 is `origin` in the data's column `name`. */
  readonly time?: { readonly name: string; readonly origin: number };
  readonly scales?: readonly CoordinateScale[];
}

/**
 * The contents of a problem file, as one immutable value. Fields that this version does not know are kept in it,
 * so edits copy objects with a spread and never rebuild them field by field.
 */
export interface Problem extends BridgeProblem {
  readonly format: typeof FORMAT;
  readonly version: 1 | typeof VERSION;
  readonly name?: string;
  readonly description?: string;
  readonly source: Source & { readonly drawnFrom?: Entrances };
  readonly objective?: Objective;
  readonly learning?: Partial<LearningSettings>;
  /** Names for the axes. Read them with `coordinatesOf`. */
  readonly coordinates?: readonly string[];
  /** Read it with `dataUnitsOf`. */
  readonly dataUnits?: DataUnits;
  readonly blocks?: readonly Block[];
  /** Read it with `simulationOf`. */
  readonly simulation?: Partial<Simulation>;
}

export const DEFAULT_SIMULATION: Simulation = {
  integrator: "euler",
  steps: 600,
  particles: 1024,
  seed: 0,
  stochasticity: 1,
};

/** The problem's own settings. In version 1, `stochasticity` is a user's own field, and not one of them. */
export function simulationOf({
  version,
  simulation = {},
}: Pick<Problem, "version" | "simulation">): Partial<Simulation> {
  return Object.fromEntries(Object.entries(simulation).filter(([key]) => version !== 1 || key !== "stochasticity"));
}

/** The problem's own settings, and the defaults where it has none. */
export const fullSimulationOf = (problem: Pick<Problem, "version" | "simulation">): Simulation => ({
  ...DEFAULT_SIMULATION,
  ...simulationOf(problem),
});

const isListOfNames = (value: unknown): value is string[] =>
  Array.isArray(value) && value.length > 0 && value.every((name) => typeof name === "string");

/** A `coordinates` that is not one name per dimension is a field of the user's own. */
export function coordinatesOf(problem: BridgeProblem & Pick<Problem, "coordinates">): readonly string[] | undefined {
  const { coordinates } = problem;
  return isListOfNames(coordinates) && coordinates.length === dimensionOf(problem) ? coordinates : undefined;
}

/** Of the table for Python, unless the user names another number. */
export const DEFAULT_TABLE_STEPS = 1000;

/** The times of an exported data set, unless the user names others. */
export const quarterTimes = (horizon: number): number[] => [0.25, 0.5, 0.75, 1].map((share) => share * horizon);

/**
 * Deep equality of plain data, in which a field that is undefined equals a missing one. Edits that remove a field leave
 * it undefined, which is why fast-deep-equal would not do. Numbers may differ by `tolerance` · (1 + their size).
 */
export function isSame(a: unknown, b: unknown, tolerance = 0): boolean {
  if (a === b) return true;
  if (typeof a === "number" && typeof b === "number")
    return Math.abs(a - b) <= tolerance * (1 + Math.min(Math.abs(a), Math.abs(b)));
  if (typeof a !== "object" || typeof b !== "object" || !a || !b) return false;
  const keys = new Set([...Object.keys(a), ...Object.keys(b)]);
  return [...keys].every((key) => isSame(Reflect.get(a, key), Reflect.get(b, key), tolerance));
}

const MODEL = ["protocol", "source", "target", "coupling", "waypoints", "objective", "blocks"] as const;

/** Whether two problems have the same bridge and objective. Their names and settings may differ. */
export const isSameModel = (a: Problem, b: Problem): boolean => MODEL.every((key) => isSame(a[key], b[key]));
