import { writeCollection } from "../../formats/collection.ts";
import { pathChunks } from "../../formats/export/paths.ts";
import { referenceChunks } from "../../formats/export/reference.ts";
import { assemble } from "../../formats/import/assemble.ts";
import { interpret, type Interpretation } from "../../formats/import/interpret.ts";
import { TwoReadings, type CovarianceType } from "../../formats/import/mixtures.ts";
import { decodeLink, encodeLink } from "../../formats/link.ts";
import { readProblem, writeProblem } from "../../formats/problem-file.ts";
import { readSavedWork } from "../../formats/saved-work.ts";
import { solveBridge } from "../../math/bridge/bridge.ts";
import type { Vector } from "../../math/linalg/vector.ts";
import type { Problem, Simulation } from "../../problem/problem.ts";
import { checkSimulation } from "../../problem/simulate.ts";
import { serve } from "../../workers/serve.ts";

export type DataFormat = "csv" | "npz" | "reference";

const files = {
  readProblem,
  writeProblem,
  readSavedWork,
  writeCollection,
  assemble,
  encodeLink,
  decodeLink,

  /** Null if the covariances have two readings. */
  interpret(input: Uint8Array | string, type?: CovarianceType): Interpretation | null {
    try {
      return interpret(input, type);
    } catch (error) {
      if (error instanceof TwoReadings) return null;
      throw error;
    }
  },

  writeData(
    problem: Problem,
    format: DataFormat,
    simulation: Simulation,
    times: Vector,
  ): { file: Blob; warnings: string[] } {
    const bridge = solveBridge(problem);
    const warnings = format === "reference" ? [] : checkSimulation(bridge, simulation, times);
    const chunks =
      format === "reference"
        ? referenceChunks(bridge, times, simulation.particles, simulation.seed)
        : pathChunks(bridge, simulation, times, format);
    // One blob per chunk lets the browser keep a large file outside this worker's memory.
    return { file: new Blob(Array.from(chunks, (chunk) => new Blob([chunk as BlobPart]))), warnings };
  },
};
export type FileWorker = typeof files;

serve(files);
