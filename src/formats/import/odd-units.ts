import { lastLeg, type Bridge } from "../../math/bridge/bridge.ts";
import { sum } from "../../math/linalg/vector.ts";
import { brief, quoted } from "../../problem/input-error.ts";
import type { Problem } from "../../problem/problem.ts";
import { Notes } from "../../problem/schema/notes.ts";
import { adviceOn } from "./choices.ts";
import type { Contents } from "./contents.ts";

/** A note is given if the target's variance and the noise's differ by more than this factor. */
const ODD_VARIANCE_RATIO = 1e4;

/** Data in odd units, such as incomes beside ages, give a bridge that is exact but can be neither drawn nor stepped. */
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
  // No change of units helps a constant column, and it has its own note.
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
    `The target's coordinate ${name === undefined ? odd + 1 : quoted(name)} spreads by ${own}, and the noise by ${expected}. ${remedy}, or change κ to suit them.`,
  );
}
