import { mixtureOf, momentsOf } from "../../math/bridge/mixture.ts";
import type { Vector } from "../../math/linalg/vector.ts";
import { atomsOf, horizonOf, type Component, type Source } from "../../math/model.ts";
import { sampleMixture } from "../../math/sampling/expectation.ts";
import { maxStarts } from "../limits.ts";
import { spreadingRateOf } from "../momentum.ts";
import type { Problem } from "../problem.ts";
import type { Edit } from "./edit.ts";

const OWN_FIELDS = ["position", "points", "components", "drawnFrom"];
/** The number of starts in the paper's experiment E2. */
const DEFAULT_SAMPLES = 60;
/** The variance of a new source component, as a share of the variance that the noise adds over the whole horizon. */
const ENTRANCE_VARIANCE = 0.0144;

/** Replaces the source, but keeps any custom fields that the old source had. */
export const setSource =
  (source: Problem["source"]): Edit =>
  (problem) => {
    const unknown = Object.entries(problem.source).filter(([key]) => !OWN_FIELDS.includes(key));
    return { ...problem, source: { ...Object.fromEntries(unknown), ...source } };
  };

export const moveStart = (position: Vector): Edit => setSource({ kind: "point", position });

/** The variance of the Gaussian that replaces a point when the source is turned into a mixture. */
export const entranceVarianceOf = ({ protocol }: Problem): number =>
  ENTRANCE_VARIANCE * spreadingRateOf(protocol.intervals[0], horizonOf(protocol)) * horizonOf(protocol);

/**
 * The source as a mixture: its own components, or the components that its samples were drawn from, or else one Gaussian
 * fitted to its points.
 */
function entrancesOf(problem: Problem): readonly Component[] {
  const { source } = problem;
  if (source.kind === "mixture") return source.components;
  if (source.kind === "noised") return atomsOf(problem);
  if (source.drawnFrom) return source.drawnFrom.components;
  const { mean, covariance } = momentsOf(mixtureOf(atomsOf(problem)));
  const blur = source.kind === "samples" ? 1e-6 * covariance.trace() : 0;
  const variance = blur || entranceVarianceOf(problem);
  return [{ weight: 1, mean: mean.toList(), covariance: covariance.plusIdentity(variance).toRows() }];
}

/**
 * Draws new samples for the source. The count, the seed and the mixture keep their current values unless `change` gives
 * them.
 */
export function drawStarts(change: { count?: number; seed?: number; components?: readonly Component[] }): Edit {
  return (problem) => {
    const { source } = problem;
    const { count = source.kind === "samples" ? source.points.length : Math.min(DEFAULT_SAMPLES, maxStarts(problem)) } =
      change;
    const { seed = source.drawnFrom?.seed ?? 0, components = entrancesOf(problem) } = change;
    const points = sampleMixture(mixtureOf(components), count, seed);
    return setSource({ kind: "samples", points, drawnFrom: { ...source.drawnFrom, components, seed } })(problem);
  };
}

/** Sets the Gaussians that particles start from. If the source is samples, they are drawn again from those. */
export const setEntrances =
  (components: readonly Component[]): Edit =>
  (problem) =>
    (problem.source.kind === "samples" ? drawStarts({ components }) : setSource({ kind: "mixture", components }))(
      problem,
    );

export function setSourceKind(kind: Source["kind"]): Edit {
  return (problem) => {
    if (kind === problem.source.kind) return problem;
    if (kind === "noised") return setSource({ kind })(problem);
    if (kind === "samples") return drawStarts({})(problem);
    if (kind === "mixture") return setSource({ kind, components: entrancesOf(problem) })(problem);
    return moveStart(momentsOf(mixtureOf(atomsOf(problem))).mean.toList())(problem);
  };
}
