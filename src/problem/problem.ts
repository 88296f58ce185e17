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
  /** γ, from 0 to 4. It scales the noise and leaves the marginals: 0 is an ODE, and 1 the SDE. */
  readonly stochasticity: number;
  readonly guidance?: Guidance;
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
  readonly time?: DataClock;
  readonly scales?: readonly CoordinateScale[];
}

/**
 * A problem as one immutable value, with all its defaults and no version. `decode.ts` makes it from a file. The user's own
 * fields of an interval, a component or the like stay in that object, so edits copy objects with a spread and never
 * rebuild them field by field.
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
  /** Only `decode.ts` looks into this. */
  readonly layout: Layout;
}

/**
 * What it takes to write a problem as it was given: the file's keys in their order, and the user's own fields. A key whose
 * entry is undefined only keeps its place, so `isSame` does not tell two problems apart by it.
 */
export interface Layout {
  readonly [key: string]:
    | {
        /** The value of a field of the user's own. */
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

const modelOf = (problem: AimedProblem): EveryField<AimedProblem> => ({
  ...bridgeProblemOf(problem),
  objective: problem.objective,
  blocks: problem.blocks,
});

/** Whether two problems have the same bridge and objective. Their names and settings may differ. */
export const isSameModel = (a: Problem, b: Problem): boolean => isSame(modelOf(a), modelOf(b));
