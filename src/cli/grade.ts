import { extname, parse } from "node:path";
import { Option, type Command } from "commander";
import manifest from "../../package.json" with { type: "json" };
import { footnotesOf, TABLE_FORMATS, type NamedGrades, type TableFormat } from "../formats/grading/comparison.ts";
import { coverageLines } from "../formats/grading/coverage.ts";
import { gradeSubmission, prepareSubmission, type GradedProblem } from "../formats/grading/grade.ts";
import { gradeTables } from "../formats/grading/lines.ts";
import { meantFor, type Choices } from "../formats/import/choices.ts";
import type { PointSets } from "../formats/import/point-sets.ts";
import { formatJson } from "../formats/text/format-json.ts";
import { solveBridge } from "../math/bridge/bridge.ts";
import { weightOf } from "../math/fields/guidance.ts";
import { counted } from "../problem/input-error.ts";
import type { Problem } from "../problem/problem.ts";
import { classOption, guidanceOf, guidanceOption } from "./class-options.ts";
import { defineCommand, printNotes, PROBLEM_FILE, refuseTwoStandardInputs, type Output } from "./command.ts";
import { explainFileError, loadPoints, loadProblem, writeOutput } from "./files.ts";
import { showProgress } from "./progress.ts";
import { clockOption, withTableOptions } from "./table-options.ts";

interface Options extends Output, Choices {
  readonly json?: boolean;
  readonly format?: TableFormat;
  readonly name?: readonly string[];
  readonly class?: string;
  readonly guidance?: number;
}

const FORMAT_BY_EXTENSION: Partial<Record<string, TableFormat>> = { ".csv": "csv", ".tex": "latex" };

export function addGrade(program: Command): void {
  const command = defineCommand(
    program,
    "grade",
    "compare your own samples, pairs, controls or scores with the exact ones",
    [
      "bridge-lab grade problem.json samples.npz",
      "bridge-lab grade problem.json mine.npz baseline.npz --name Ours --name Baseline --format latex",
      "bridge-lab simulate problem.json --steps 20 | bridge-lab grade problem.json - --json",
    ],
  )
    .argument("<file>", PROBLEM_FILE)
    .argument(
      "<submissions...>",
      "your results. Each is a table with the columns t, x1…, and optionally u1… (control) or s1… (score); or an .npz with the arrays start and end; or an .npz with t, x and any of control, score, velocity, drift, lookUp, eps, x0_pred and v_pred",
    )
    .addOption(clockOption())
    .addOption(
      classOption(
        "compare with only the paths that end in this class (default: the class in the problem's guidance setting)",
      ),
    )
    .addOption(
      guidanceOption("the guidance weight that the submission used; only the weights 0 and 1 have an exact answer"),
    )
    .option("--json", "print JSON instead of a table")
    .addOption(
      new Option(
        "--format <format>",
        "print one table with a row for each submission (default for several submissions: text, or the format of the --out file)",
      )
        .choices(Object.keys(TABLE_FORMATS))
        .conflicts("json"),
    )
    .option(
      "--name <name>",
      "the name of a row; give it once for each submission (default: the file's name)",
      (name: string, earlier: string[] = []) => [...earlier, name],
    );
  withTableOptions(command).action(async (file: string, paths: string[], options: Options) => {
    const { out, json, format: chosen, name: names, class: className, guidance: weight, ...choices } = options;
    refuseTwoStandardInputs(command, file, ...paths);
    if (names && names.length !== paths.length)
      command.error(
        `error: --name is given ${counted(names.length, "time")} for ${counted(paths.length, "submission")}`,
      );
    const isSeveral = paths.length > 1;
    const format =
      chosen ?? (isSeveral ? (FORMAT_BY_EXTENSION[extname(out ?? "").toLowerCase()] ?? "text") : undefined);
    const problem = await loadProblem(file);
    const saved = problem.simulation.guidance;
    const hasFlags = (className ?? weight) !== undefined;
    const guidance = hasFlags ? guidanceOf(command, { class: className ?? saved?.class, guidance: weight }) : saved;
    if (!hasFlags && weightOf(saved) > 0)
      printNotes([
        "The problem file sets guidance to a class, so the grade compares with that class. To compare with the whole target, add --guidance 0.",
      ]);
    const graded = await gradeFiles({ ...problem, guidance }, paths, choices);
    const labels = names ?? (json ? paths : shortNames(paths));
    const named = graded.map(({ grades }, n) => ({ name: labels[n], grades }));
    if (json) return writeOutput(out, [formatJson(isSeveral ? named : named[0].grades)]);

    const [{ grades }] = named;
    const coverage = format ? footnotesOf(named) : coverageLines(grades);
    const heading = `${problem.name || file}, graded by Bridge Lab ${manifest.version}`;
    const tables = format ? [TABLE_FORMATS[format](named, heading)] : gradeTables(grades, problem.dataUnits?.time);
    // Another program will read CSV or LaTeX, so the explanatory sentences go to standard error for those formats.
    const isForPeople = (format ?? "text") === "text";
    if (!isForPeople) printNotes(coverage);
    return writeOutput(out, [[...tables, ...(isForPeople ? [`${coverage.join("\n")}\n`] : [])].join("\n")]);
  });
}

/** The file names without folders and extensions, or the full paths if two short names would be the same. */
function shortNames(paths: readonly string[]): readonly string[] {
  const stems = paths.map((path) => parse(path).name);
  return new Set(stems).size === stems.length ? stems : paths;
}

/** Reads every file before it grades any, so that a mistake in the last one shows at once. */
async function gradeFiles(
  problem: Problem & GradedProblem,
  paths: readonly string[],
  choices: Choices,
): Promise<NamedGrades[]> {
  const isSeveral = paths.length > 1;
  const namingFile = <Result>(path: string, work: () => Result): Result => {
    try {
      return work();
    } catch (error) {
      throw isSeveral ? explainFileError(path, error) : error;
    }
  };
  const submissions: PointSets[] = [];
  for (const path of paths) {
    const request = { ...choices, ...meantFor(problem), purpose: "grade" } as const;
    const print = (notes: readonly string[]): void =>
      printNotes(notes.map((note) => (isSeveral ? `${path}: ${note}` : note)));
    const given = await loadPoints(path, request, "Name the problem first and the submission second", print);
    const { points, notes } = namingFile(path, () => prepareSubmission(problem, given));
    print(notes);
    submissions.push(points);
  }
  const bridge = solveBridge(problem);
  return paths.map((name, n) => {
    showProgress(isSeveral ? `grading ${name}` : "grading");
    return { name, grades: namingFile(name, () => gradeSubmission(problem, bridge, submissions[n])) };
  });
}
