import { dimensionOf, type BridgeProblem } from "../math/model.ts";
import { brief, InputError } from "./input-error.ts";
import { LIMITS } from "./limits.ts";

type CountableSource =
  | { readonly kind: "point" }
  | { readonly kind: "samples"; readonly points: readonly unknown[] }
  | { readonly kind: "mixture"; readonly components: readonly unknown[] };

export function atomCount(source: CountableSource): number {
  return source.kind === "point" ? 1 : source.kind === "samples" ? source.points.length : source.components.length;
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

/** The most samples that a source may have beside this target. */
export function maxStarts(problem: BridgeProblem): number {
  return Math.min(
    LIMITS.atoms,
    Math.floor(LIMITS.marginalSize / problem.target.components.length / dimensionOf(problem) ** 2),
  );
}
