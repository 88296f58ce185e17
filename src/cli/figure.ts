import { extname } from "node:path";
import type { Command } from "commander";
import type { FigureRequest } from "../figure/request.ts";
import { printNotes, PROBLEM_FILE, refuseTwoStandardInputs, timeList, withExamples, type Output } from "./command.ts";
import { loadProblem, readInput, writeOutput } from "./files.ts";
import { showProgress } from "./progress.ts";
import { clockOption } from "./table-options.ts";

type Options = Output & Omit<FigureRequest, "format" | "overlay"> & { readonly overlay?: string };

export function addFigure(program: Command): void {
  withExamples(program.command("figure"), [
    "bridge-lab figure problem.json --times 0.25,0.5,1 --out figure.svg",
    "bridge-lab figure problem.json --overlay samples.npz --size 85x70mm --out figure.png",
  ])
    .description("draw the lab's figure as SVG or PNG, without a browser")
    .argument("<file>", PROBLEM_FILE)
    .option("--out <file>", "the file to write, whose name ends in .svg or .png (default: SVG on standard output)")
    .option(
      "--times <list>",
      "the times to draw, one panel each (default: the overlay's times, or half of the horizon)",
      timeList,
    )
    .option("--overlay <samples>", "your own points, drawn in place of the particles")
    .option("--size <size>", "width x height, with the unit mm, in or px", "170x100mm")
    .option("--title <text>", "a title to print above the panels")
    .addOption(clockOption())
    .action(async (file: string, { out = "-", overlay, ...options }: Options, command: Command) => {
      refuseTwoStandardInputs(command, file, overlay);
      const problem = await loadProblem(file);
      const samples = overlay === undefined ? undefined : await readInput(overlay, (bytes) => bytes);
      const format = out === "-" ? "svg" : extname(out).slice(1).toLowerCase();
      showProgress("drawing");
      // The drawing code is large, and no other command needs it.
      const { figureOf } = await import("../figure/figure.tsx");
      const { bytes, notes } = await figureOf(problem, { ...options, format, overlay: samples });
      printNotes(notes);
      await writeOutput(out, [bytes]);
    });
}
