/** Validates a request for a figure: its size, its times and its overlay of samples. */

import { meantFor, type Choices } from "../formats/import/choices.ts";
import { prepareSubmission } from "../formats/grading/grade.ts";
import { readPoints, unpack } from "../formats/import/interpret.ts";
import type { PointSets } from "../formats/import/point-sets.ts";
import type { Vector } from "../math/linalg/vector.ts";
import { dimensionOf, horizonOf } from "../math/model.ts";
import { brief, counted, InputError, quoted } from "../problem/input-error.ts";
import type { Problem } from "../problem/problem.ts";
import { checkTimes } from "../problem/simulate.ts";
import { solveChecked } from "../problem/solve.ts";
import {
  DEFAULT_RESOLUTION,
  dotsOf,
  FIGURE_PIXELS,
  MOST_TIMES,
  sheetSizeOf,
  type PrintSize,
  type Unit,
} from "../ui/views/export/print-size.ts";
import { MAX_DOTS, slicesNear } from "../ui/views/scene/Dots.tsx";

export interface FigureRequest extends Pick<Choices, "clock"> {
  /** The file format, "svg" or "png". */
  readonly format: string;
  /** The figure's width, height and unit, such as "170x100mm". */
  readonly size: string;
  /**
   * The times to draw, one per panel. The default is the overlay's times, or half the horizon if there is no overlay.
   */
  readonly times?: Vector;
  /** The bytes of a file of samples. */
  readonly overlay?: Uint8Array;
  readonly title?: string;
}

export function printSizeOf(text: string): PrintSize {
  const [, width, height, unit] = /^([\d.]+) ?[x×] ?([\d.]+) ?(mm|in|px)$/.exec(text.trim().toLowerCase()) ?? [];
  if (!unit)
    throw new InputError(
      ["The size"],
      `is ${quoted(text)}`,
      "Give a width, a height and one of the units mm, in and px, as in 170x100mm",
    );
  const size = { width: Number(width), height: Number(height), unit: unit as Unit, resolution: DEFAULT_RESOLUTION };
  const dots = dotsOf(sheetSizeOf(size));
  const { least, most } = FIGURE_PIXELS;
  if (dots.every((count) => count >= least && count <= most)) return size;
  throw new InputError(
    ["The size"],
    `${text} makes ${dots.join(" × ")} pixels`,
    `Choose a size with ${least} to ${brief(most)} pixels per side`,
  );
}

async function overlayOf(
  problem: Problem,
  bytes: Uint8Array,
  clock: Choices["clock"],
): Promise<{ points: PointSets; notes: string[] }> {
  const request = { ...meantFor(problem), clock, purpose: "grade" } as const;
  const given = readPoints(await unpack(bytes), request, "Give a table or an array of samples as the overlay");
  if (given.points.dimension !== dimensionOf(problem)) {
    const cause = `has ${counted(given.points.dimension, "coordinate")}, but the problem has ${dimensionOf(problem)}`;
    throw new InputError(["The overlay"], cause, "Give samples of this problem");
  }
  return { points: prepareSubmission(problem, given.points).points, notes: [...given.notes] };
}

/** The times of the panels, and the points to draw over them. */
export async function contentsOf(
  problem: Problem,
  request: FigureRequest,
): Promise<{ times: Vector; points?: PointSets; notes: string[] }> {
  const horizon = horizonOf(problem.protocol);
  const { points, notes = [] } = request.overlay ? await overlayOf(problem, request.overlay, request.clock) : {};
  const own = points?.slices.map(({ t = horizon }) => Math.min(t, horizon)).sort((a, b) => a - b);
  const times = request.times ?? own ?? [horizon / 2];
  if (times.length < 1 || times.length > MOST_TIMES)
    throw new InputError(
      ["The figure"],
      `would have ${counted(times.length, "time")}`,
      `Choose 1 to ${MOST_TIMES} times with --times`,
    );
  checkTimes(times, solveChecked(problem));
  if (!points) return { times, notes };
  const bare = times.filter((time) => slicesNear(points, time, horizon).length === 0);
  const isTimeless = points.slices[0].t === undefined;
  if (bare.length > 0)
    notes.push(
      `The overlay has no points at t = ${bare.map(brief).join(", ")}.${isTimeless ? " The file gives no times, so its points are drawn only at the final time." : ""}`,
    );
  if (points.slices.some(({ rows }) => rows.length > MAX_DOTS))
    notes.push(`Only the first ${brief(MAX_DOTS)} points of each time are drawn.`);
  return { times, points, notes };
}
