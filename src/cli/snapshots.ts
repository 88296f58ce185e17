import { basename } from "node:path";
import type { Command } from "commander";
import type { Choices } from "../formats/import/choices.ts";
import { readSnapshots, type SnapshotFile } from "../formats/import/snapshot-files.ts";
import { allNotesOn, fitTimeCourse, type CourseSettings } from "../formats/import/time-course.ts";
import { writeProblem } from "../formats/problem-file.ts";
import { LIMITS } from "../problem/limits.ts";
import { parseTimes } from "../problem/number-text.ts";
import { defineCommand, flagNumber, numberFrom, printNotes, refuseTwoStandardInputs, type Output } from "./command.ts";
import { loadPoints, writeOutput } from "./files.ts";
import { showShare } from "./progress.ts";
import { withFitOptions, withTableOptions } from "./table-options.ts";

type Options = Output & Choices & CourseSettings & { times?: (number | string)[] };

const timeOrDate = (text: string): number | string => flagNumber(text) ?? text.trim();
const timesOrNames = (text: string): (number | string)[] => parseTimes(text) ?? text.split(",").map(timeOrDate);

export function addSnapshots(program: Command): void {
  const command = defineCommand(
    program,
    "snapshots",
    "fit a time course, and print a matched bridge that passes through it",
    [
      "bridge-lab snapshots cells.csv --time-column day --columns pc1:pc10 --out problem.json",
      "bridge-lab snapshots day2.npy day3.npy day4.npy --times 2,3,4 --hold-out 3 --components 4",
    ],
  )
    .argument("<files...>", "one table with a column of times, or one file of points per time")
    .option(
      "--times <list>",
      "the time of each file, or of each stage in the table, separated by commas; or the names of the stages in their order",
      timesOrNames,
    )
    .option(
      "--kappa <k>",
      "the noise κ (default: a tenth of the data's mean variance, divided by the horizon)",
      numberFrom(1 / LIMITS.magnitude, LIMITS.magnitude),
    )
    .option("--hold-out <t>", "leave this time out, and report how well the bridge predicts it", timeOrDate)
    .option(
      "--leave-out <list>",
      "ignore the points at these times, for example at a time that was mistyped",
      timesOrNames,
    );
  withFitOptions(withTableOptions(command)).action(async (paths: string[], { out, times, ...options }: Options) => {
    refuseTwoStandardInputs(command, ...paths);
    const files = paths.map((path): SnapshotFile => ({
      name: basename(path),
      read: (request, remedy) => loadPoints(path, request, remedy),
    }));
    const snapshots = await readSnapshots(files, options, times);
    printNotes(snapshots.notes);
    const course = fitTimeCourse(snapshots.points, { ...options, onProgress: showShare });
    printNotes(allNotesOn(course, snapshots.points));
    await writeOutput(out, [writeProblem(course.problem)]);
  });
}
