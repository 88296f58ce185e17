import { InvalidArgumentError, Option, type Command } from "commander";
import { writeProblem } from "../formats/problem-file.ts";
import { solveBridge } from "../math/bridge/bridge.ts";
import type { Learning } from "../math/learning/learner.ts";
import { OPTIMIZERS, PARAMETERS, type LearningSettings } from "../math/learning/settings.ts";
import { corridorLossOf } from "../math/metrics/corridor-loss.ts";
import { setLearning } from "../problem/edits/edit.ts";
import { setEveryRisk } from "../problem/edits/obstacles.ts";
import { counted } from "../problem/input-error.ts";
import { learnerFor, startingNotes, unusedSettingNotes } from "../problem/learning.ts";
import { LIMITS } from "../problem/limits.ts";
import type { Problem } from "../problem/problem.ts";
import { anyObstacleReading, riskVerdictsAfterLearning } from "../problem/risk-verdicts.ts";
import { notesAfterLearning, verdictsAfterLearning } from "../problem/verdicts.ts";
import { parseNumber } from "../problem/number-text.ts";
import {
  defineCommand,
  flagNumber,
  numberFrom,
  printNotes,
  PROBLEM_FILE,
  wholeNumber,
  type Output,
} from "./command.ts";
import { loadProblem, writeOutput } from "./files.ts";
import { printLine, showProgress } from "./progress.ts";

const weight = numberFrom(0, LIMITS.magnitude);

function positive(value: number | null): number {
  if (value !== null && value > 0 && value <= LIMITS.magnitude) return value;
  throw new InvalidArgumentError("Give a positive number.");
}

const positiveNumber = (text: string): number => positive(flagNumber(text));
function share(text: string): number {
  const value = flagNumber(text);
  if (value !== null && value > 0 && value <= 1) return value;
  throw new InvalidArgumentError("Give a share above 0 and at most 1, such as 0.05 for 5%.");
}

/**
 * `--rate` reads every comma as a decimal comma, even in 1,000, because scripts written for release 0.1.0 may rely on
 * that.
 */
const rate = (text: string): number => positive(parseNumber(text));

/**
 * Sums up how the loss fell. Learning with the paper's parameters does not start from the given protocol, so the
 * summary also shows the given protocol's corridor loss, which may be lower.
 */
function summaryOf({ history, bestLosses }: Learning, given: Problem): string {
  const change = (key: "total" | "corridor"): string => `${history[0][key].toFixed(6)} → ${bestLosses[key].toFixed(6)}`;
  const total = `${counted(history.length - 1, "step")}: total loss ${change("total")}`;
  const { corridor, plane } = given.objective;
  if (!corridor) return total;
  const before = corridorLossOf(solveBridge(given), corridor, plane);
  return `${total}, corridor loss ${change("corridor")} (the given protocol has ${before.toFixed(6)})`;
}

export function addOptimize(program: Command): void {
  defineCommand(
    program,
    "optimize",
    "learn a protocol for the problem's corridor, obstacles, aims and costs; a flag overrides the file's `learning` setting, and a default applies only if the file has no such setting",
    [
      "bridge-lab preset e1-baseline | bridge-lab optimize - --out learned.json",
      "bridge-lab optimize problem.json --parameters free --learn-kappa",
      "bridge-lab preset obstacle-course | bridge-lab optimize - --risk 0.05 --out safe.json",
      "bridge-lab preset late-branching | bridge-lab optimize - | bridge-lab report -",
    ],
  )
    .argument("<file>", PROBLEM_FILE)
    .addOption(
      new Option("--optimizer <name>", "the optimiser (default: lbfgs, which runs until it converges)").choices(
        OPTIMIZERS,
      ),
    )
    .addOption(
      new Option(
        "--parameters <set>",
        "what is learned. paper: offsets and stiffness across the corridor. free: guide points and whole stiffness matrices. guides: guide points only. blocks: guide points and one stiffness per block of coordinates (default: paper with a corridor, blocks above 2-D, and otherwise free)",
      ).choices(PARAMETERS),
    )
    .option("--risk <share>", "the greatest share of paths that may enter each obstacle, such as 0.05", share)
    .option("--learn-sigma", "learn the drift σ too")
    .option("--learn-kappa", "learn the noise κ too")
    .option("--effort-weight <w>", "the weight of the control effort in the loss (default: 0)", weight)
    .option("--potential-weight <w>", "the weight of the potential cost in the loss (default: 0)", weight)
    .option(
      "--guide-weight <w>",
      "the weight of the penalty on guide points that zigzag or move far (default: 0.1)",
      weight,
    )
    .option(
      "--stiffness-weight <w>",
      "the weight of the penalty on β, σ and κ that jump between intervals or change much (default: 0.05)",
      weight,
    )
    .option("--guide-reach <size>", "how far a guide point may move in each coordinate (default: 3)", positiveNumber)
    .option("--max-stiffness <size>", "the greatest stiffness β (default: 60)", positiveNumber)
    .option("--max-drift <size>", "the greatest entry of the drift σ (default: 3)", positiveNumber)
    .option("--min-noise <size>", "the least noise κ (default: 0.1)", positiveNumber)
    .option("--max-noise <size>", "the greatest noise κ (default: 4)", positiveNumber)
    .option(
      "--iterations <n>",
      "the number of steps, for adam and descent (default: 300)",
      wholeNumber(1, LIMITS.iterations),
    )
    .option("--rate <size>", "the step size, for adam and descent (default: 0.03)", rate)
    .action(async (file: string, { out, risk, ...flags }: Output & { risk?: number } & Partial<LearningSettings>) => {
      const problem = await loadProblem(file);
      const configured = setLearning(flags)(setEveryRisk(risk)(problem));
      if (risk && problem.objective.obstacles.length === 0)
        printNotes(["The problem has no obstacle, so --risk was not used."]);
      showProgress("step 0");
      const learner = learnerFor(configured);
      const { history } = learner;
      printNotes([...unusedSettingNotes(configured, flags), ...startingNotes(configured)]);
      while (learner.step()) showProgress(`step ${history.length - 1}, loss ${learner.bestLosses.total.toFixed(6)}`);
      showProgress("checking the result");
      printLine(summaryOf(learner, problem));
      const verdicts = verdictsAfterLearning(configured, learner.bestProtocol);
      verdicts.forEach(({ isMet, reading }, n) => isMet && printLine(`Aim ${n + 1} is met. ${reading}`));
      const risks = riskVerdictsAfterLearning(configured, learner.bestProtocol);
      risks.forEach(
        ({ isMet, reading }, n) => isMet && printLine(`The risk limit of obstacle ${n + 1} is met. ${reading}`),
      );
      if (risks.length > 1) printLine(`In all, ${anyObstacleReading(risks)}`);
      printNotes(notesAfterLearning(configured, learner.bestProtocol, verdicts, risks));
      await writeOutput(out, [writeProblem({ ...problem, protocol: learner.bestProtocol })]);
    });
}
