/** Assigns a time to each snapshot of a time course. The snapshots may come in one file, or in one file each. */

import { smallest } from "../../math/linalg/vector.ts";
import { DAY_MILLISECONDS, momentOf } from "../../problem/data-clock.ts";
import { brief, counted, InputError, listed, quoted } from "../../problem/input-error.ts";
import { isSame } from "../../problem/problem.ts";
import type { Choices, Request } from "./choices.ts";
import { byTime, withTimes, type PointSets } from "./point-sets.ts";
import { isTimeWord, wordsOf } from "./tables/names.ts";
import { nameWithUnit, timesInNames, unitFactor } from "./tables/times.ts";

export interface NamedPoints {
  readonly name: string;
  readonly points: PointSets;
}

/** One file of a time course. `read` gives its points, and names `remedy` in its error if the file holds no points. */
export interface SnapshotFile {
  readonly name: string;
  read(request: Request, remedy: string): Promise<PointSets>;
}

/** Reads the files in turn, and joins their snapshots. `times` has the same meaning as in `snapshotsOfFiles`. */
export async function readSnapshots(
  files: readonly SnapshotFile[],
  choices: Choices,
  times?: Request["times"],
): Promise<{ points: PointSets; notes: string[] }> {
  const named: NamedPoints[] = [];
  for (const { name, read } of files) {
    // The columns of later files are reordered to match the first file.
    const coordinates = named[0]?.points.coordinates;
    const request = {
      ...choices,
      coordinates,
      purpose: "course",
      times: files.length === 1 ? times : undefined,
    } as const;
    named.push({ name, points: await read(request, "Give tables or arrays of points") });
  }
  return snapshotsOfFiles(named, times);
}

/** `asked` holds the times from `--times`: one per file, or, for a single table, one per snapshot in time order. */
export function snapshotsOfFiles(
  files: readonly NamedPoints[],
  asked?: readonly (string | number)[],
): { points: PointSets; notes: string[] } {
  const [{ name, points: first }] = files;
  const durations = asked?.some((time) => typeof time === "string") ? timesInNames(asked.map(String)) : undefined;
  const given = first.hasGivenTimes ? undefined : (durations?.times ?? asked?.map(Number));
  if (given?.some(Number.isNaN))
    throw new InputError(
      ["--times"],
      "has stage names, but no column of stage names was found",
      "Give numbers, or name that column with --time-column",
    );
  const odd = files.find(({ points }) => points.dimension !== first.dimension);
  if (odd)
    throw new InputError(
      [odd.name],
      `is ${odd.points.dimension}-D, but ${name} is ${first.dimension}-D`,
      "Give every snapshot the same coordinates",
    );
  const notes = files
    .filter(
      ({ points: { coordinates } }) => coordinates && first.coordinates && !isSame(coordinates, first.coordinates),
    )
    .map((file) => `${file.name} and ${name} have different column names, so the columns were matched by their order.`);

  // Each file's dates were read as days since that file's first date, so they must be shifted to a common origin.
  const stems = files.map((file) => file.name.replace(/\.[a-z].*$/i, ""));
  const dated = stems.map((stem) => momentOf(/\d{4}-\d\d-\d\d/.exec(stem)?.[0] ?? ""));
  const epochs = files.map(
    ({ points }, n) => points.epoch ?? (files.length > 1 && points.slices[0].t === undefined ? dated[n] : NaN),
  );
  const epoch = epochs.some(Number.isNaN) ? undefined : smallest(epochs);
  const slices = files.flatMap(({ points }, n) =>
    byTime(withTimes(points, (t) => t * unitFactor(points.timeName, first.timeName)).slices).map((slice) =>
      epoch === undefined ? slice : { ...slice, t: (slice.t ?? 0) + (epochs[n] - epoch) / DAY_MILLISECONDS },
    ),
  );
  const isTimed = files.length === 1 || slices.every(({ t }) => t !== undefined);
  const named = slices.length === files.length ? timesInNames(stems) : undefined;
  const inNames = named?.times;
  const times = given ?? (isTimed ? slices.map(({ t }) => t) : inNames);
  if (!times)
    throw new InputError(
      ["The files"],
      "have no times in their contents or their names",
      "Give one time per file with --times",
    );
  if (times.length !== slices.length)
    throw new InputError(
      ["--times"],
      `has ${counted(times.length, "time")} for ${counted(slices.length, "snapshot")}`,
      "Give one time per snapshot. To keep only some snapshots, use --where",
    );
  const repeat = times.find((time, n) => times.findIndex((other) => other === time) < n);
  if (repeat !== undefined)
    throw new InputError(
      ["The time"],
      `${brief(repeat)} is used for two snapshots`,
      "Give each snapshot a different time, or join those files",
    );

  if (times === inNames)
    notes.push(
      `The times were read from the file names: ${listed(files.map((file, n) => `${inNames[n]} for ${quoted(file.name)}`))}.`,
    );
  if (given && inNames?.some((time, n) => inNames.some((other, k) => time < other && given[n] > given[k])))
    notes.push(
      `The file names suggest a different order from the one that --times gives: ${listed(files.map((file, n) => `${quoted(file.name)} got ${given[n]}`))}.`,
    );
  if (given && slices.some(({ t }, n) => t !== undefined && t !== given[n]))
    notes.push(`The times were changed ${listed(slices.map(({ t }, n) => `from ${t ?? "none"} to ${given[n]}`))}.`);
  const inFirst = times === inNames ? wordsOf(stems[0]).find(isTimeWord) : undefined;
  const unit = times === inNames ? named?.unit : durations?.unit;
  const timeName = unit ? nameWithUnit(first.timeName ?? inFirst ?? "time", unit) : (first.timeName ?? inFirst);
  return {
    points: {
      ...first,
      timeName,
      epoch: given ? undefined : epoch,
      slices: slices.map((slice, n) => ({ ...slice, t: times[n] })),
    },
    notes,
  };
}
