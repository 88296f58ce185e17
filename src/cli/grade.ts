import type { Command } from "commander";
import { ERROR_NAMES, gradeSubmission, type Grade } from "../formats/grade.ts";
import { interpret } from "../formats/import/interpret.ts";
import { formatJson } from "../formats/text/format-json.ts";
import { solveBridge } from "../math/bridge/bridge.ts";
import { brief, counted, InputError } from "../problem/input-error.ts";
import { defineCommand, printNotes, PROBLEM_FILE, refuseTwoStandardInputs, type Output } from "./command.ts";
import { loadProblem, readInput, writeOutput } from "./files.ts";

const line = (name: string, ...cells: string[]): string =>
  `  ${name.padEnd(14)}${cells.map((cell) => cell.padStart(13)).join("")}\n`;

function tableOf({ t, count, samples, control, score }: Grade): string {
  const heading = `t = ${t}, ${counted(count, "point")}`;
  if (!samples) {
    const fields = Object.entries({ Control: control, Score: score }).flatMap(([name, field]) =>
      field ? line(name, field.relativeL2 === null ? "undefined" : brief(field.relativeL2)) : [],
    );
    return `${heading}\n${line("", "relative L2")}${fields.join("")}`;
  }
  const rows = (Object.keys(ERROR_NAMES) as (keyof typeof ERROR_NAMES)[]).flatMap((key) => {
    const graded = samples[key];
    return graded
      ? line(
          ERROR_NAMES[key],
          ...[graded.error, graded.typical, graded.limit].map(brief),
          graded.withinNoise ? "ok" : "too large",
        )
      : [];
  });
  return `${heading}: ${samples.withinNoise ? "within" : "beyond"} sampling noise\n${line("", "error", "if perfect", "noise limit")}${rows.join("")}`;
}

export function addGrade(program: Command): void {
  defineCommand(program, "grade", "hold your own samples, controls or scores against the exact ones", [
    "bridge-lab grade problem.json samples.npz",
    "bridge-lab simulate problem.json --steps 20 | bridge-lab grade problem.json - --json",
  ])
    .argument("<file>", PROBLEM_FILE)
    .argument(
      "<submission>",
      "CSV or .npz as simulate writes it, with u1… and s1… or control and score if you have them",
    )
    .option("--json", "print JSON instead of a table")
    .action(async (file: string, submission: string, { out, json }: Output & { json?: boolean }, command: Command) => {
      refuseTwoStandardInputs(command, file, submission);
      const bridge = solveBridge(await loadProblem(file));
      const grades = await readInput(submission, (bytes) => {
        const { contents, notes } = interpret(bytes);
        if (contents.kind !== "points")
          throw new InputError([], "holds no points", "Name the problem first and the submission second");
        printNotes(notes);
        return gradeSubmission(bridge, contents);
      });
      await writeOutput(out, [json ? formatJson(grades) : grades.map(tableOf).join("\n")]);
    });
}
