#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import manifest from "../../package.json" with { type: "json" };
import { messageOf } from "../problem/input-error.ts";
import { addBenchmark } from "./benchmark.ts";
import { addDiffusion } from "./diffusion.ts";
import { addEvaluate } from "./evaluate.ts";
import { addFigure } from "./figure.ts";
import { addFlat } from "./flat.ts";
import { addGrade } from "./grade.ts";
import { addImport } from "./import.ts";
import { addMark } from "./mark.ts";
import { addOpen } from "./open.ts";
import { addOptimize } from "./optimize.ts";
import { addPreset } from "./preset.ts";
import { startProgress, stopProgress } from "./progress.ts";
import { addPython } from "./python.ts";
import { addReference } from "./reference.ts";
import { addReport } from "./report.ts";
import { addSimulate } from "./simulate.ts";
import { addSnapshots } from "./snapshots.ts";
import { addSweep } from "./sweep.ts";

const EXIT = { done: 0, badInput: 1, badUsage: 2 };

const program = new Command("bridge-lab")
  .description(manifest.description)
  .version(manifest.version)
  .option("--no-progress", "show no progress on standard error, however long a command takes")
  .configureHelp({ showGlobalOptions: true })
  .hook("preAction", (self, command) => {
    if (self.opts().progress) startProgress(command.name());
  })
  .showHelpAfterError("Add --help to see the usage and examples.")
  .addHelpText(
    "after",
    "\nExamples:\n  bridge-lab\n  bridge-lab preset e1-baseline | bridge-lab optimize - | bridge-lab report -",
  )
  .exitOverride();
for (const add of [
  addOpen,
  addPreset,
  addEvaluate,
  addSimulate,
  addOptimize,
  addReport,
  addSweep,
  addImport,
  addSnapshots,
  addDiffusion,
  addBenchmark,
  addGrade,
  addMark,
  addReference,
  addFigure,
  addPython,
  addFlat,
])
  add(program);

// A pipe that is closed early, as by `head`, is not a failure.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  stopProgress();
  if (error.code !== "EPIPE") console.error(`bridge-lab: ${error.message}`);
  process.exit(error.code === "EPIPE" ? EXIT.done : EXIT.badInput);
});

// A closed standard error is not a failure either. Only the notes are lost.
process.stderr.on("error", () => undefined);

try {
  await program.parseAsync().finally(stopProgress);
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.badUsage;
  } else {
    console.error(`bridge-lab: ${messageOf(error)}`);
    process.exitCode = EXIT.badInput;
  }
}
