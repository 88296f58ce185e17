import { InvalidArgumentError, Option, type Command } from "commander";
import { formatCsv } from "../formats/text/csv.ts";
import { brief } from "../problem/input-error.ts";
import { LIMITS } from "../problem/limits.ts";
import { parseTimes } from "../problem/number-text.ts";
import {
  checkSweptValues,
  spacedValues,
  sweepRow,
  sweepTable,
  SWEPT,
  whyNoEffect,
  type SweptName,
} from "../problem/sweep.ts";
import { defineCommand, flagNumber, printNotes, PROBLEM_FILE, refuseOtherFormats, type Output } from "./command.ts";
import { loadProblem, writeOutput } from "./files.ts";
import { showProgress, showShare } from "./progress.ts";

type ValueList = { readonly listed: number[] } | { readonly from: number; readonly to: number; readonly count: number };

interface SweepOptions extends Output {
  readonly vary: SweptName;
  readonly values: ValueList;
  readonly log?: boolean;
}

function valueList(text: string): ValueList {
  const listed = parseTimes(text);
  if (listed && listed.length <= LIMITS.sweepValues) return { listed };
  const [from, to, count, ...rest] = text.split(":").map(flagNumber);
  const isCount = typeof count === "number" && Number.isInteger(count) && count >= 1 && count <= LIMITS.sweepValues;
  if (typeof from === "number" && typeof to === "number" && isCount && rest.length === 0) return { from, to, count };
  throw new InvalidArgumentError(
    `Give up to ${brief(LIMITS.sweepValues)} values: a list such as 0.1,1,10, or FROM:TO:COUNT such as 0.1:100:25.`,
  );
}

export function addSweep(program: Command): void {
  defineCommand(program, "sweep", "vary one setting, and print the metrics of `report` at each value as CSV", [
    "bridge-lab preset e1-baseline | bridge-lab sweep - --vary stiffness --values 0.1:100:25 --log",
    "bridge-lab sweep problem.json --vary horizon --values 0.5,1,2 --out sweep.csv",
  ])
    .argument("<file>", PROBLEM_FILE)
    .addOption(
      new Option(
        "--vary <name>",
        "the setting to vary; stiffness, noise and drift are multiplied by each value, and horizon is set to each value",
      )
        .choices(Object.keys(SWEPT))
        .makeOptionMandatory(),
    )
    .requiredOption(
      "--values <list>",
      "numbers separated by commas, or FROM:TO:COUNT for evenly spaced values",
      valueList,
    )
    .option("--log", "space the values of FROM:TO:COUNT evenly on a logarithmic scale")
    .action(async (file: string, { out, vary, values: list, log = false }: SweepOptions, command: Command) => {
      refuseOtherFormats(command, out, "csv");
      if (log && "from" in list && !(list.from > 0 && list.to > 0))
        command.error("error: --log spaces the values on a logarithmic scale, so FROM and TO must be positive");
      const values = "from" in list ? spacedValues(list.from, list.to, list.count, log) : list.listed;
      checkSweptValues(vary, values);
      const problem = await loadProblem(file);
      const rows = values.map((value, n) => {
        const place = `value ${n + 1} of ${values.length}`;
        showProgress(place);
        return sweepRow(problem, vary, value, (share, label) => showShare(share, `${place}, ${label.toLowerCase()}`));
      });
      const failures = rows.flatMap(({ value, failure }) => (failure ? `At ${brief(value)}, ${failure}` : []));
      if (failures.length === rows.length) throw new Error(failures[0]);
      const notes = [
        whyNoEffect(problem, vary),
        log && "listed" in list && "--log was not used, because it applies only to values given as FROM:TO:COUNT.",
        ...failures.map((failure) => `${failure} That row is empty.`),
      ];
      printNotes(notes.filter((note) => typeof note === "string"));
      await writeOutput(out, [formatCsv(sweepTable(rows))]);
    });
}
