import type { Command } from "commander";
import { endArrays, referenceChunks } from "../formats/export/reference.ts";
import { solveBridge } from "../math/bridge/bridge.ts";
import { LIMITS } from "../problem/limits.ts";
import { quarterTimes } from "../problem/problem.ts";
import { restrictedTo } from "../problem/step-table.ts";
import { classOption } from "./class-options.ts";
import {
  defineCommand,
  PROBLEM_FILE,
  refuseOtherFormats,
  seedOption,
  timeList,
  wholeNumber,
  type Output,
} from "./command.ts";
import { loadProblem, writeOutput } from "./files.ts";
import { showShare } from "./progress.ts";

interface Options extends Output {
  readonly times?: number[];
  readonly points: number;
  readonly seed: number;
  readonly class?: string;
  readonly pairs?: number;
  readonly repeats?: number;
}

export function addReference(program: Command): void {
  defineCommand(
    program,
    "reference",
    "write an .npz of points drawn from the exact cloud, with the exact control, score and other fields at each point",
    [
      "bridge-lab reference problem.json --times 0.25,0.5,0.75 --points 4096 --out truth.npz",
      "bridge-lab reference problem.json --pairs 2000 --repeats 20 --out truth.npz",
    ],
  )
    .argument("<file>", PROBLEM_FILE)
    .option(
      "--times <list>",
      "the times to draw points at, separated by commas (default: ¼, ½, ¾ and all of the horizon)",
      timeList,
    )
    .option("--points <n>", "the number of points at each time", wholeNumber(1, LIMITS.referenceNumbers), 1024)
    .option(
      "--pairs <n>",
      "also draw this many starts, each with its end, as the arrays start and end",
      wholeNumber(1, LIMITS.referenceNumbers),
    )
    .option(
      "--repeats <n>",
      "draw this many ends for each start of --pairs, one per row",
      wholeNumber(1, LIMITS.referenceNumbers),
    )
    .addOption(classOption())
    .addOption(seedOption())
    .action(
      async (
        file: string,
        { out, times, points, seed, pairs, repeats = 1, class: name }: Options,
        command: Command,
      ) => {
        refuseOtherFormats(command, out, "npz");
        if ((out ?? "-") === "-" && process.stdout.isTTY)
          command.error("error: an .npz cannot go to a terminal; name a file with --out");
        if (repeats > 1 && !pairs) command.error("error: --repeats needs --pairs");
        const bridge = restrictedTo(solveBridge(await loadProblem(file)), name);
        const ends = pairs ? endArrays(bridge, pairs, repeats, seed) : [];
        await writeOutput(
          out,
          referenceChunks(bridge, times ?? quarterTimes(bridge.horizon), points, seed, showShare, ends),
        );
      },
    );
}
