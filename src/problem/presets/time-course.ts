/** A made-up time course: one kind of cell drifts, forks into two, and one of those forks again. */

import { mixtureOf } from "../../math/bridge/mixture.ts";
import type { Rows } from "../../math/linalg/vector.ts";
import { sampleMixture } from "../../math/sampling/expectation.ts";
import { decodeProblem, withFields } from "../decode.ts";
import type { Problem, ProblemFile } from "../problem.ts";
import { DESCRIPTIONS } from "./descriptions.ts";
import fitted from "./time-course-fitted.json" with { type: "json" };

export interface Snapshot {
  readonly time: number;
  readonly points: Rows;
}

const CELLS_PER_DAY = 200;
// prettier-ignore
const DAYS = [
  { time: 0, means: [[0, 0]], covariance: [[0.08, 0], [0, 0.12]] },
  { time: 2, means: [[2, 0.8], [2, -0.7]], covariance: [[0.12, 0], [0, 0.05]] },
  { time: 4, means: [[4.2, 1.4], [3.8, -1.4]], covariance: [[0.14, 0.03], [0.03, 0.08]] },
  { time: 7, means: [[6.6, 2.2], [6.6, 0.5], [6, -1.8], [6, -1.8]], covariance: [[0.1, 0], [0, 0.05]] },
];

export const timeCourseSnapshots = (): Snapshot[] =>
  DAYS.map(({ time, means, covariance }) => ({
    time,
    points: means.flatMap((mean, k) =>
      sampleMixture(
        mixtureOf([{ weight: 1, mean, covariance }]),
        CELLS_PER_DAY / means.length,
        time,
        k * CELLS_PER_DAY,
      ),
    ),
  }));

/**
 * The stored file is the output of `bridge-lab snapshots` for the points of `timeCourseSnapshots`, rounded to four
 * decimals. Its guide point has no stiffness, and was moved out of the way.
 */
export const timeCourse = (): Problem =>
  withFields(decodeProblem(fitted as unknown as ProblemFile), {
    name: "A time course",
    description: DESCRIPTIONS.timeCourse,
    simulation: { steps: 300 },
  });
