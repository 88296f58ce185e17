import type { Command } from "commander";
import { referenceChunks } from "../formats/export/reference.ts";
import { solveBridge } from "../math/bridge/bridge.ts";
import { LIMITS } from "../problem/limits.ts";
import { quarterTimes } from "../problem/problem.ts";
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

export function addReference(program: Command): void {
  defineCommand(program, "reference", "write an .npz of points from the marginal, with every exact quantity there", [
    "bridge-lab reference problem.json --times 0.25,0.5,0.75 --points 4096 --out truth.npz",
  ])
    .argument("<file>", PROBLEM_FILE)
    .option("--times <list>", "apart by commas (default: the four quarters of the horizon)", timeList)
    .option("--points <n>", "per time", wholeNumber(1, LIMITS.referenceNumbers), 1024)
    .addOption(seedOption())
    .action(
      async (
        file: string,
        { out, times, points, seed }: Output & { times?: number[]; points: number; seed: number },
        command: Command,
      ) => {
        refuseOtherFormats(command, out, "npz");
        if ((out ?? "-") === "-" && process.stdout.isTTY)
          command.error("error: an .npz cannot go to a terminal; name a file with --out");
        const bridge = solveBridge(await loadProblem(file));
        await writeOutput(out, referenceChunks(bridge, times ?? quarterTimes(bridge.horizon), points, seed, showShare));
      },
    );
}
