import type { Guidance } from "../math/fields/guidance.ts";
import type { IntegratorName } from "../math/integrators/index.ts";
import type { LearningSettings } from "../math/learning/settings.ts";
import { bridgeProblemOf, type Component, type EveryField, type Source } from "../math/model.ts";
import type { AimedProblem } from "../math/objective.ts";
import type { DataClock } from "./data-clock.ts";
import type { Version } from "./versions.ts";

export const FORMAT = "bridge-lab";

export interface Simulation {
  readonly integrator: IntegratorName;
  readonly steps: number;
  readonly particles: number;
  readonly seed: number;
  /**
   * The stochasticity γ, from 0 to 4. It scales the noise without changing the marginals: 0 gives an ODE, and 1 gives
   * the usual SDE.
   */
  readonly stochasticity: number;
  readonly guidance?: Guidance;
}

/** The mixture that a source's samples were drawn from, and the seed if Bridge Lab drew them. */
export interface Entrances {
  readonly components: readonly Component[];
  readonly seed?: number;
}

/**
 * Converts a coordinate x of the problem back to the data: the value in the column `name` is `centre` + `deviation` ·
 * x.
 */
export interface CoordinateScale {
  readonly name: string;
  readonly centre: number;
  readonly deviation: number;
}

export interface DataUnits {
  readonly time?: DataClock;
  readonly scales?: readonly CoordinateScale[];
}

/**
 * A problem as one immutable value, with every default filled in and no file version. `decode.ts` makes it from a file.
 * Nested objects, such as intervals and components, may carry the user's custom fields. Edits must therefore copy
 * objects with a spread, and never rebuild them field by field.
 */
export interface Problem extends AimedProblem {
  readonly name?: string;
  readonly description?: string;
  readonly source: Source & { readonly drawnFrom?: Entrances };
  readonly learning: LearningSettings;
  readonly simulation: Simulation;
  /** Names for the axes, one per dimension. */
  readonly coordinates?: readonly string[];
  readonly dataUnits?: DataUnits;
  /** Records how to write the problem back to a file. Only `decode.ts` reads it. */
  readonly layout: Layout;
}

/**
 * The information needed to write a problem back as it was given: the order of the file's keys, and the user's custom
 * fields. A key whose entry is undefined only records a position in that order, so `isSame` ignores it.
 */
export interface Layout {
  readonly [key: string]:
    | {
        /** The value of one of the user's custom fields. */
        readonly own?: unknown;
        /** Set if a field that has a default was given a value. */
        readonly isChosen?: true;
        readonly section?: Layout;
      }
    | undefined;
}

type Essential = "protocol" | "source" | "target";
type Section = "objective" | "learning" | "simulation";

/** A problem's fields as a file has them. Whatever has a default may be left out. */
export type ProblemFields = Pick<Problem, Essential> &
  Partial<Omit<Problem, Essential | Section | "layout">> & { readonly [Key in Section]?: Partial<Problem[Key]> };

/** The contents of a valid problem file. The library exports this type under the name `Problem`. */
export interface ProblemFile extends ProblemFields {
  readonly format: typeof FORMAT;
  readonly version: Version;
}

export const DEFAULT_SIMULATION: EveryField<Simulation> = {
  integrator: "euler",
  steps: 600,
  particles: 1024,
  seed: 0,
  stochasticity: 1,
  guidance: undefined,
};

/** The default number of time steps in the table that is exported for Python. */
export const DEFAULT_TABLE_STEPS = 1000;

/** The default times of an exported data set. */
export const quarterTimes = (horizon: number): number[] => [0.25, 0.5, 0.75, 1].map((share) => share * horizon);

/**
 * Deep equality of plain data, in which a field that is undefined equals a missing field. Edits remove a field by
 * setting it to undefined, so the fast-deep-equal package cannot be used. Numbers may differ by `tolerance` · (1 +
 * their magnitude).
 */
export function isSame(a: unknown, b: unknown, tolerance = 0): boolean {
  if (a === b) return true;
  if (typeof a === "number" && typeof b === "number")
    return Math.abs(a - b) <= tolerance * (1 + Math.min(Math.abs(a), Math.abs(b)));
  if (typeof a !== "object" || typeof b !== "object" || !a || !b) return false;
  const keys = new Set([...Object.keys(a), ...Object.keys(b)]);
  return [...keys].every((key) => isSame(Reflect.get(a, key), Reflect.get(b, key), tolerance));
}

const modelOf = (problem: AimedProblem): EveryField<AimedProblem> => ({
  ...bridgeProblemOf(problem),
  objective: problem.objective,
  blocks: problem.blocks,
});

/** Whether two problems have the same bridge and objective. Their names and settings may differ. */
export const isSameModel = (a: Problem, b: Problem): boolean => isSame(modelOf(a), modelOf(b));
