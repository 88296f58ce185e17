import { lastLeg, type Bridge } from "../../math/bridge/bridge.ts";
import { fitMixture } from "../../math/fitting/fit-mixture.ts";
import { rowsOf, scaledIdentityRows, sum, zeros } from "../../math/linalg/vector.ts";
import { dimensionOf, type Component } from "../../math/model.ts";
import type { End } from "../../problem/edits/components.ts";
import { entranceVarianceOf, setSource } from "../../problem/edits/source.ts";
import { brief, counted, InputError } from "../../problem/input-error.ts";
import { LIMITS } from "../../problem/limits.ts";
import { equalComponents, evenProtocol, problemOf } from "../../problem/presets/build.ts";
import type { Problem } from "../../problem/problem.ts";
import { Notes } from "../../problem/schema/notes.ts";
import { parseProblem } from "../../problem/schema/parse-problem.ts";
import { solveChecked } from "../../problem/solve.ts";
import { dimensionOfContents, type Contents } from "./contents.ts";

export interface Placement {
  /** The problem that keeps all that the import does not replace. Without one, the rest is a free bridge. */
  readonly into?: Problem;
  /** By default a mixture is the target, and points are the source if there is a problem to put them into. */
  readonly as?: End;
  /** How many components to fit to points. By default the Bayesian information criterion chooses. */
  readonly components?: number;
  /** The seed of that fit. */
  readonly seed?: number;
  /** Replaces a source of points by a mixture that is fitted to them. */
  readonly fit?: boolean;
}

export interface Reading {
  readonly problem: Problem;
  /** Every repair that was made, and every field that is not known. */
  readonly notes: readonly string[];
}

/** From the origin to a standard Gaussian, in unit time. */
function freeBridge(dimension: number): Problem {
  return problemOf({
    protocol: evenProtocol(1, () => ({ nu: zeros(dimension) })),
    source: { kind: "point", position: zeros(dimension) },
    target: { components: equalComponents([zeros(dimension)], scaledIdentityRows(dimension, 1)) },
  });
}

/** Makes a whole, solvable problem out of what was read. */
export function assemble(contents: Contents, placement: Placement = {}): Reading {
  const notes = new Notes();
  const whole = contents.kind === "problem" && !placement.into && !placement.as;
  const placed = whole ? contents.problem : parseProblem(place(contents, placement, notes), new Notes());
  const problem = placement.fit ? withFittedSource(placed, placement, notes) : placed;
  const bridge = solveChecked(problem);
  if (!whole) noteOddUnits(bridge, notes);
  return { problem, notes: notes.lines() };
}

const FEWEST_PER_DIMENSION = 3;

function withFittedSource(problem: Problem, placement: Placement, notes: Notes): Problem {
  const { source } = problem;
  if (source.kind !== "samples") {
    notes.say("The source is not a list of points, so nothing was fitted to it.");
    return problem;
  }
  const [{ points }, dimension, variance] = [source, dimensionOf(problem), entranceVarianceOf(problem)];
  const isFew = !placement.components && points.length < FEWEST_PER_DIMENSION * (dimension + 1);
  if (isFew) notes.say(`So few points cannot be fitted. Each became a Gaussian of variance ${brief(variance)}.`);
  const components = isFew
    ? equalComponents(points, scaledIdentityRows(dimension, variance))
    : fitted(Float64Array.from(points.flat()), dimension, placement, notes);
  return parseProblem(setSource({ kind: "mixture", components })(problem), new Notes());
}

/** A note is given if the target's variance and the noise's differ by more than this factor. */
const ODD_VARIANCE_RATIO = 1e4;

/** Data in odd units, such as incomes beside ages, give a bridge that is exact but can be neither drawn nor stepped. */
function noteOddUnits(bridge: Bridge, notes: Notes): void {
  const { breaks, intervals } = bridge;
  const noise = sum(intervals.map(({ kappa }, k) => kappa.value * (breaks[k + 1] - breaks[k])));
  const variances = lastLeg(bridge).targetMoments.covariance.diagonal();
  const odd = variances.findIndex((variance) => Math.max(variance / noise, noise / variance) > ODD_VARIANCE_RATIO);
  if (odd < 0) return;
  const [own, expected] = [variances[odd], noise].map((variance) => brief(Math.sqrt(variance)));
  notes.say(
    `The target's coordinate ${odd + 1} spreads by ${own}, and the noise by ${expected}. Standardise the data first, or change κ to suit them.`,
  );
}

export const sideOf = ({ kind }: Contents, { into, as }: Placement): End =>
  as ?? (kind === "points" && into ? "source" : "target");

function place(contents: Contents, placement: Placement, notes: Notes): Problem {
  const { into } = placement;
  const as = sideOf(contents, placement);
  const dimension = dimensionOfContents(contents);
  const base = into ?? freeBridge(dimension);
  if (dimensionOf(base) !== dimension) {
    throw new InputError(
      [],
      `is ${dimension}-D, but the problem that it should join is ${dimensionOf(base)}-D`,
      "Import it as a problem of its own",
    );
  }
  const withTarget = (components: readonly Component[]): Problem => ({
    ...base,
    target: { ...base.target, components },
  });
  if (!into)
    notes.say(
      as === "target"
        ? "The rest is a free bridge from the origin."
        : "The rest is a free bridge to a standard Gaussian.",
    );

  if (contents.kind === "problem") {
    notes.say(`Took only the ${as} of this problem.`);
    return { ...base, [as]: contents.problem[as] };
  }
  if (contents.kind === "mixture")
    return as === "target"
      ? withTarget(contents.components)
      : setSource({ kind: "mixture", components: contents.components })(base);

  const last = contents.slices[contents.slices.length - 1];
  const count = last.x.length / dimension;
  if (contents.slices.length > 1) notes.say(`Took the points at t = ${last.t}.`);
  if (as === "target") return withTarget(fitted(last.x, dimension, placement, notes));
  if (count > LIMITS.atoms) {
    throw new InputError(
      [],
      `has ${brief(count)} points, above the limit of ${brief(LIMITS.atoms)} starts`,
      "Keep a random part of them, or fit a mixture as the target",
    );
  }
  return setSource({ kind: "samples", points: rowsOf(last.x, dimension) })(base);
}

function fitted(
  flat: Float64Array,
  dimension: number,
  { components, seed = 0 }: Placement,
  notes: Notes,
): readonly Component[] {
  const count = flat.length / dimension;
  const needed = (components ?? 1) * (dimension + 1);
  if (count < needed)
    throw new InputError(
      [],
      `has ${counted(count, "point")}, and this fit needs at least ${needed}`,
      "Give more points, or ask for fewer components",
    );
  const fit = fitMixture(flat, dimension, components, seed);
  if (!fit)
    throw new InputError(
      [],
      "has too few distinct points for this fit",
      "Give more points, or ask for fewer components",
    );
  const how = components ? "" : ", the number that BIC prefers";
  notes.say(
    `Fitted ${counted(fit.components.length, "Gaussian")}${how}${fit.used < count ? `, to ${brief(fit.used)} of the points` : ""}.`,
  );
  return fit.components;
}
