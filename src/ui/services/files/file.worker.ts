import { writeCollection } from "../../../formats/collection.ts";
import { flatForm } from "../../../formats/export/flat.ts";
import { pathChunks } from "../../../formats/export/paths.ts";
import { pythonFiles } from "../../../formats/export/python.ts";
import { referenceChunks } from "../../../formats/export/reference.ts";
import { zipChunks } from "../../../formats/export/zip.ts";
import { prepareSubmission } from "../../../formats/grading/grade.ts";
import { assemble, type Placement, type Reading } from "../../../formats/import/assemble.ts";
import type { Request } from "../../../formats/import/choices.ts";
import type { Contents } from "../../../formats/import/contents.ts";
import { inspect, unpack, type Inspection } from "../../../formats/import/interpret.ts";
import type { PointSets } from "../../../formats/import/point-sets.ts";
import type { Input } from "../../../formats/import/reader.ts";
import { fitTimeCourse, type CourseSettings, type TimeCourse } from "../../../formats/import/time-course.ts";
import { decodeLink, encodeLink } from "../../../formats/link.ts";
import type { Delivery } from "../../../formats/marking/containers.ts";
import { holdsHandIns, readHandIns, unreadable } from "../../../formats/marking/hand-ins.ts";
import { markHandIn, type Mark, type Task } from "../../../formats/marking/mark.ts";
import { readProblem, writeProblem } from "../../../formats/problem-file.ts";
import { readSavedWork } from "../../../formats/saved-work.ts";
import { checkFileSize } from "../../../formats/text/decode.ts";
import { formatJson } from "../../../formats/text/format-json.ts";
import { solveBridge } from "../../../math/bridge/bridge.ts";
import type { Vector } from "../../../math/linalg/vector.ts";
import type { Problem, Simulation } from "../../../problem/problem.ts";
import { checkSimulation } from "../../../problem/simulate.ts";
import { stepTableFor } from "../../../problem/step-table.ts";
import { inHundredths, serve } from "../../../workers/serve.ts";

export type DataFormat = "csv" | "npz" | "reference";

export interface NamedInput {
  readonly name: string;
  readonly input: Blob | Uint8Array | string;
}

async function deliveryOf({ name, input }: NamedInput): Promise<Delivery> {
  if (!(input instanceof Blob)) return { name, contents: input };
  checkFileSize(input.size);
  const bytes = await input.arrayBuffer().catch(() => {
    throw new Error(
      "The browser cannot read this file. If it is a folder, drop the files inside it or a zip archive of it instead.",
    );
  });
  return { name, contents: new Uint8Array(bytes) };
}

type OnProgress = (share: number) => void;

/** One blob per chunk lets the browser keep a large file outside this worker's memory. */
const blobOf = (chunks: Iterable<string | Uint8Array>): Blob =>
  new Blob(Array.from(chunks, (chunk) => new Blob([chunk as BlobPart])));

/** Wraps JSON in a blob, because a blob is passed to the page without being copied, unlike a string. */
const jsonBlob = (text: string): Blob => new Blob([text], { type: "application/json" });

const files = {
  readProblem,
  writeProblem: (problem: Problem): Blob => jsonBlob(writeProblem(problem)),
  writeJson: (value: object): Blob => jsonBlob(formatJson(value)),
  readSavedWork,
  writeCollection,
  encodeLink,
  decodeLink,
  inspect,
  prepareSubmission,

  /**
   * Unpacks and inspects a file. If the file needed unpacking, the caller should pass `unpacked` to later inspections.
   */
  async open(given: Blob | Input, request: Request): Promise<{ unpacked?: Input; inspection: Inspection }> {
    const file = given instanceof Blob ? new Uint8Array(await given.arrayBuffer()) : given;
    const input = await unpack(file);
    return { unpacked: input === file ? undefined : input, inspection: inspect(input, request) };
  },

  // `onProgress` is a separate argument, because a callback cannot be passed to a worker inside an options object.
  assemble: (contents: Contents, placement?: Placement, onProgress?: OnProgress): Reading =>
    assemble(contents, { ...placement, onProgress, inLab: true }),

  fitTimeCourse: (points: PointSets, settings: CourseSettings, onProgress: OnProgress): TimeCourse =>
    fitTimeCourse(points, { ...settings, onProgress, inLab: true }),

  holdsHandIns: async (input: NamedInput): Promise<boolean> => holdsHandIns(await deliveryOf(input)),

  async mark(task: Task, inputs: readonly NamedInput[], onProgress: OnProgress): Promise<Mark[]> {
    const read = inputs.map((input) =>
      deliveryOf(input).then(readHandIns, (error: unknown) => [unreadable(input.name, error)]),
    );
    const handIns = (await Promise.all(read)).flat();
    return handIns.map((handIn, n) => {
      onProgress(n / handIns.length);
      return markHandIn(task, handIn);
    });
  },

  writeFlat(problem: Problem): { file: Blob; warnings: readonly string[] } {
    const { text, warnings } = flatForm(problem);
    return { file: jsonBlob(text), warnings };
  },

  writePython: (problem: Problem, steps: number, onProgress: OnProgress): Blob =>
    blobOf(zipChunks(pythonFiles(problem, steps, onProgress))),

  writeData(
    problem: Problem,
    format: DataFormat,
    simulation: Simulation,
    times: Vector,
    onProgress: OnProgress,
  ): { file: Blob; warnings: string[] } {
    const bridge = solveBridge(problem);
    const warnings = format === "reference" ? [] : checkSimulation(bridge, simulation, times);
    const chunks =
      format === "reference"
        ? referenceChunks(bridge, times, simulation.particles, simulation.seed, inHundredths(onProgress))
        : pathChunks(stepTableFor(bridge, simulation), simulation, times, format, inHundredths(onProgress));
    return { file: blobOf(chunks), warnings };
  },
};
export type FileWorker = typeof files;

serve(files);
