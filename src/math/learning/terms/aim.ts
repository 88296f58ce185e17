/**
 * What the four kinds of aim have in common. Each kind is a term of the loss, and can also report whether an aim is
 * met.
 */

import type { Bridge } from "../../bridge/bridge.ts";
import { Matrix } from "../../linalg/matrix.ts";
import { innerProduct } from "../../linalg/sums.ts";
import { blocksOf, dimensionOf, type BlockedProblem, type PlacedBlock } from "../../model.ts";
import type { Aim, AimedProblem } from "../../objective.ts";
import type { LossTerm, Sampler, TermContext } from "./term.ts";

export interface AimReading {
  /** The value that the bridge reaches, in the aim's own unit: a distance, a variance, a time or a commitment. */
  readonly reached: number;
  readonly wanted: number;
  readonly tolerance: number;
  readonly isMet: boolean;
}

interface AimKind<Own extends Aim> {
  readonly name: Own["kind"];
  /** The name of this kind of aim on screen. */
  readonly label: string;
  /** Names the quantity in `AimReading.reached`, capitalised so that it can begin a sentence, as in "The variance". */
  readonly quantity: string;
  samplerOf(aim: Own, context: TermContext): Sampler;
  read(aim: Own, bridge: Bridge, problem: AimedProblem): AimReading;
}

export type AimTerm<Own extends Aim = Aim> = AimKind<Own> & LossTerm<Own["kind"]>;

export const aimLabel = ({ label }: { readonly label: string }, index: number): string => `Aim ${index + 1}: ${label}`;

/** Builds the loss term for one kind of aim. The term has one part for each of the problem's aims of that kind. */
export const aimTerm = <Own extends Aim>(kind: AimKind<Own>): AimTerm<Own> => ({
  ...kind,
  partsOf: (context) =>
    context.problem.objective.aims.flatMap((aim, index) =>
      aim.kind === kind.name
        ? { label: aimLabel(kind, index), weight: aim.weight, sampler: kind.samplerOf(aim as Own, context) }
        : [],
    ),
});

export const within = (tolerance: number, reached: number, wanted: number): AimReading => ({
  reached,
  wanted,
  tolerance,
  isMet: Math.abs(reached - wanted) <= tolerance,
});

/** The block of coordinates with this name, or all coordinates if no name is given. */
export function blockNamed(problem: BlockedProblem, name?: string): Omit<PlacedBlock, "name"> {
  if (name === undefined) return { first: 0, size: dimensionOf(problem) };
  const block = blocksOf(problem).find((candidate) => candidate.name === name);
  if (!block) throw new RangeError(`There is no block "${name}".`);
  return block;
}

/** Returns a function that gives the trace of a matrix over the named block of coordinates, as a 1 × 1 matrix. */
export function traceOver(problem: BlockedProblem, name?: string): (square: Matrix) => Matrix {
  const { first, size } = blockNamed(problem, name);
  const d = dimensionOf(problem);
  const mask = Matrix.zeros(d).plusBlock(first, first, Matrix.identity(size));
  return (square) => innerProduct(square, mask);
}
