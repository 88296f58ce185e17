import { existsSync } from "node:fs";
import { readdir, stat } from "node:fs/promises";
import { join } from "node:path";
import type { Command } from "commander";
import { interpret } from "../formats/import/interpret.ts";
import { InputFile } from "../formats/import/reader.ts";
import { decodeLink } from "../formats/link.ts";
import { isClutter } from "../formats/marking/containers.ts";
import { findLinks, hasLinks } from "../formats/marking/find-links.ts";
import { readHandIns, unreadable, type HandIn } from "../formats/marking/hand-ins.ts";
import { markTable, summaryOfMarks } from "../formats/marking/mark-table.ts";
import { markHandIn, withRepeatsNoted, type Task } from "../formats/marking/mark.ts";
import { BYTE_ORDER_MARK, formatCsv } from "../formats/text/csv.ts";
import { formatJson } from "../formats/text/format-json.ts";
import { InputError, listed } from "../problem/input-error.ts";
import { COURSE } from "../teaching/course/index.ts";
import { isTask, LESSON_FORMAT, SHARED_FORMAT, type Shared } from "../teaching/lesson.ts";
import {
  defineCommand,
  printNotes,
  refuseOtherFormats,
  refuseTwoStandardInputs,
  wholeNumber,
  type Output,
} from "./command.ts";
import { readInput, writeOutput } from "./files.ts";
import { showShare } from "./progress.ts";

interface MarkOptions extends Output {
  readonly step?: number;
  readonly json?: boolean;
  readonly excel?: boolean;
}

type GivenTask = Pick<Shared, "lesson" | "step" | "student">;

const TASK_FIRST = "The first argument must be your own task: the file or the link that you made with Set a task";

function readTask(contents: Uint8Array | string): GivenTask {
  const { text } = new InputFile(contents);
  const links = [LESSON_FORMAT, SHARED_FORMAT].some((format) => text.includes(format)) ? [] : findLinks(text);
  if (links.length > 1) throw new InputError([], `holds ${links.length} links`, TASK_FIRST);
  if (links.length === 1) return decodeLink(links[0].packed);
  const { contents: read, notes } = interpret(contents);
  printNotes(notes);
  return read.kind === "lesson" ? { lesson: read.lesson } : read.kind === "shared" ? read.shared : {};
}

async function loadTask(given: string, wanted?: number): Promise<Task> {
  const isNamed = Object.hasOwn(COURSE, given) && !existsSync(given);
  const read: GivenTask = isNamed
    ? { lesson: given }
    : hasLinks(given)
      ? readTask(given)
      : await readInput(given, readTask);
  // Without this check, `mark *.json` would take the first student's hand-in as the task, and mark the class against
  // it.
  if (read.student !== undefined) throw new InputError(["The task"], "is a student's hand-in", TASK_FIRST);
  const name = typeof read.lesson === "string" ? read.lesson : undefined;
  const lesson =
    typeof read.lesson === "string" ? Object.hasOwn(COURSE, read.lesson) && COURSE[read.lesson] : read.lesson;
  if (!lesson) throw new InputError(["The task"], "is not a task or a lesson", TASK_FIRST);

  const steps = lesson.steps.flatMap((step, n) => (isTask(step) ? n + 1 : []));
  if (steps.length === 0)
    throw new InputError(["The task"], "has no goal and no written question", "Add a goal or a question to the task");
  const linked = steps.find((step) => step - 1 === read.step);
  const step = wanted ?? (steps.length === 1 ? steps[0] : linked);
  if (step === undefined || !steps.includes(step))
    throw new InputError(
      ["The task"],
      `can be marked in step ${listed(steps.map(String), "or")}`,
      "Choose the step with --step",
    );
  return { lesson, name, step: step - 1 };
}

/** A mistyped path is an error. It must not be marked as a student's unreadable hand-in. */
function checkExists(path: string): void {
  if (path === "-" || hasLinks(path) || existsSync(path)) return;
  const remedy = /[*?]/.test(path)
    ? "The shell did not expand this pattern. Check it, or name the folder instead"
    : "Check the path";
  throw new Error(`${path}: There is no such file or folder. ${remedy}.`);
}

/** Reads the hand-ins in one argument, which may be a file, a folder or a link. */
async function loadHandIns(given: string, place: number): Promise<HandIn[]> {
  if (hasLinks(given)) return readHandIns({ name: `link ${place}`, contents: given });
  const name = given === "-" ? "standard input" : given;
  if (given === "-" || !(await stat(given).catch(() => undefined))?.isDirectory())
    return readInput(given, (contents) => readHandIns({ name, contents })).catch((error: unknown) => [
      unreadable(name, error),
    ]);
  const entries = (await readdir(given, { withFileTypes: true })).filter((entry) => !isClutter(entry.name));
  const handIns: HandIn[] = [];
  for (const entry of entries.sort((a, b) => a.name.localeCompare(b.name, "en", { numeric: true })))
    handIns.push(...(await loadHandIns(join(given, entry.name), place)));
  return entries.length > 0 ? handIns : [unreadable(name, "The folder is empty.")];
}

export function addMark(program: Command): void {
  defineCommand(
    program,
    "mark",
    "mark students' hand-ins by recomputing them against your task, and print the marks as CSV",
    [
      "bridge-lab mark task.lesson.json hand-ins/ --excel --out marks.csv",
      "bridge-lab mark task.lesson.json links.txt downloads.zip",
      "bridge-lab mark guides *.solution.json",
    ],
  )
    .argument("<task>", "your task's file or link, or the name of a lesson of the course")
    .argument(
      "<hand-ins...>",
      "the students' solution files, emails, links, text files with links, folders or zip archives, or - for standard input",
    )
    .option("--step <n>", "which step to mark, counted from 1, if several have goals", wholeNumber(1, 50))
    .option("--excel", "begin the CSV with a byte-order mark, which Excel needs for accents")
    .option("--json", "print JSON instead of CSV")
    .action(async (given: string, paths: string[], { out, step, json, excel }: MarkOptions, command: Command) => {
      refuseTwoStandardInputs(command, given, ...paths);
      refuseOtherFormats(command, out, "csv", "json");
      const task = await loadTask(given, step);
      for (const path of paths) checkExists(path);
      const handIns: HandIn[] = [];
      for (const [n, path] of paths.entries()) if (path !== given) handIns.push(...(await loadHandIns(path, n + 1)));
      if (handIns.length === 0) command.error("error: name the hand-ins after the task");
      const marks = withRepeatsNoted(
        handIns.map((handIn, n) => {
          showShare(n / handIns.length);
          return markHandIn(task, handIn);
        }),
      );
      printNotes([summaryOfMarks(marks)]);
      const [header, ...rows] = markTable(task.lesson.steps[task.step].goals ?? [], marks);
      const records = rows.map((row) => Object.fromEntries(row.map((cell, i) => [header[i], cell])));
      await writeOutput(out, [
        json || /\.json$/i.test(out ?? "")
          ? formatJson(records)
          : (excel ? BYTE_ORDER_MARK : "") + formatCsv([header, ...rows]),
      ]);
    });
}
