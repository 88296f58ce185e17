/** The operations with which the Python package makes a problem. */

import { readPoints, unpack } from "../formats/import/interpret.ts";
import { snapshotsOfFiles, type NamedPoints } from "../formats/import/snapshot-files.ts";
import { fitTimeCourse, scoreText } from "../formats/import/time-course.ts";
import { checkCourseOptions, checkReadOptions } from "../formats/library-arguments.ts";
import { readProblem } from "../formats/problem-file.ts";
import type { Reading } from "../index.ts";
import { published } from "../library/bridge.ts";
import { PRESETS } from "../problem/presets/index.ts";
import { problemNamed } from "../problem/presets/named.ts";
import { SUITE } from "../problem/presets/suite.ts";

async function read({ bytes, options }: { bytes: Uint8Array; options: unknown }): Promise<Reading> {
  const { problem, notes } = readProblem(await unpack(bytes), { ...checkReadOptions(options), omitsDescription: true });
  return { problem: published(problem), notes };
}

async function snapshots({
  files,
  options,
}: {
  files: { name: string; bytes: Uint8Array }[];
  options: unknown;
}): Promise<Reading> {
  const { times, ...settings } = checkCourseOptions(options);
  const read: NamedPoints[] = [];
  const readingNotes: string[] = [];
  for (const { name, bytes } of files) {
    // The columns of later files are reordered to match the first file.
    const coordinates = read[0]?.points.coordinates;
    const request = {
      ...settings,
      coordinates,
      purpose: "course",
      times: files.length === 1 ? times : undefined,
    } as const;
    const { points, notes } = readPoints(await unpack(bytes), request, "Give tables or arrays of points");
    read.push({ name, points });
    readingNotes.push(...notes);
  }
  const course = snapshotsOfFiles(read, times);
  const { problem, notes, warning, heldOut } = fitTimeCourse(course.points, settings);
  const verdicts = [...(heldOut ? [scoreText(heldOut, course.points)] : []), ...(warning ? [warning] : [])];
  return { problem: published(problem), notes: [...readingNotes, ...course.notes, ...notes, ...verdicts] };
}

export const PROBLEM_OPERATIONS = {
  presets: () => [...Object.keys(PRESETS), ...SUITE.keys()],
  preset: ({ name }: { name: string }) => published(problemNamed(name)),
  read,
  snapshots,
};
