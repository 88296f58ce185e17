import { lastLeg, type Bridge } from "../../math/bridge/bridge.ts";
import { sum } from "../../math/linalg/vector.ts";
import { brief, quoted } from "../../problem/input-error.ts";
import type { Problem } from "../../problem/problem.ts";
import { Notes } from "../../problem/schema/notes.ts";
import { adviceOn } from "./choices.ts";
import type { Contents } from "./contents.ts";

/** A note is given if the variance of the target and the variance of the noise differ by more than this factor. */
const ODD_VARIANCE_RATIO = 1e4;

/**
 * Adds a note if a coordinate of the target is on a very different scale from the noise, as happens with incomes beside
 * ages. Such a bridge is still exact, but it is hard to draw and to simulate.
 */
export function noteOddUnits(
  bridge: Bridge,
  problem: Problem,
  contents: Contents,
  placement: { into?: Problem; inLab?: boolean },
  notes: Notes,
): void {
  const { breaks, intervals, dimension } = bridge;
  const noise = sum(intervals.map(({ kappa }, k) => kappa.norm1() * (breaks[k + 1] - breaks[k])));
  const variances = lastLeg(bridge).targetMoments.covariance.diagonal();
  // Skip constant columns: rescaling cannot help them, and they get a separate note.
  const isConstant = (j: number): boolean =>
    contents.kind === "points" &&
    contents.slices.every(({ x }) => x.every((value, at) => at % dimension !== j || value === x[j]));
  const odd = variances.findIndex(
    (variance, j) => Math.max(variance / noise, noise / variance) > ODD_VARIANCE_RATIO && !isConstant(j),
  );
  if (odd < 0) return;
  const [own, expected] = [variances[odd], noise].map((variance) => brief(Math.sqrt(variance)));
  const remedy =
    contents.kind === "points" && !placement.into ? adviceOn("standardise", placement) : "Standardise the data first";
  const name = problem.coordinates?.[odd];
  notes.say(
    `The target's coordinate ${name === undefined ? odd + 1 : quoted(name)} has a standard deviation of ${own}, but the noise has ${expected}. ${remedy}, or change the noise κ to match the data.`,
  );
}
