/** The operations with which the Python package makes a problem. */

import { readPoints, unpack } from "../formats/import/interpret.ts";
import { readSnapshots, type SnapshotFile } from "../formats/import/snapshot-files.ts";
import { allNotesOn, fitTimeCourse } from "../formats/import/time-course.ts";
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
  const readingNotes: string[] = [];
  const readable = files.map(({ name, bytes }): SnapshotFile => ({
    name,
    async read(request, remedy) {
      const { points, notes } = readPoints(await unpack(bytes), request, remedy);
      readingNotes.push(...notes);
      return points;
    },
  }));
  const { points, notes } = await readSnapshots(readable, settings, times);
  const course = fitTimeCourse(points, settings);
  return { problem: published(course.problem), notes: [...readingNotes, ...notes, ...allNotesOn(course, points)] };
}

export const PROBLEM_OPERATIONS = {
  presets: () => [...Object.keys(PRESETS), ...SUITE.keys()],
  preset: ({ name }: { name: string }) => published(problemNamed(name)),
  read,
  snapshots,
};
