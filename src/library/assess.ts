/** The library's `report` and `grade`. They give what the commands of those names print. */

import { coverageLines } from "../formats/grading/coverage.ts";
import { gradeSubmission, prepareSubmission, type Grade } from "../formats/grading/grade.ts";
import { gradeTables } from "../formats/grading/lines.ts";
import { meantFor, type Choices } from "../formats/import/choices.ts";
import { readPoints } from "../formats/import/interpret.ts";
import { checkGradeOptions, checkInput } from "../formats/library-arguments.ts";
import type { Guidance } from "../math/fields/guidance.ts";
import { rowsOf } from "../math/linalg/vector.ts";
import type { Estimate } from "../math/sampling/expectation.ts";
import { wholeReportOf } from "../problem/report.ts";
import { solutionOf, type Bridge } from "./bridge.ts";

/** The fields that every report has. The manual's page on the command line lists the others. */
export interface Report {
  readonly guideCost: number;
  readonly potentialCost: number;
  readonly controlEffort: Estimate;
  readonly fieldEffort: Estimate;
  readonly commitmentTime: number | null;
  readonly exactBridge: boolean;
  readonly [field: string]: unknown;
}

/** A protocol's losses, risks, costs, commitment and branching times, and plans. */
export function report(bridge: Bridge): Report {
  const { solved, problem } = solutionOf(bridge);
  return wholeReportOf(solved, problem) as Report;
}

/** A file's text or bytes, the result of `simulate`, or nested lists under the names that an `.npz` would have. */
export type Submission = string | Uint8Array | ArrayBuffer | object;

export interface GradeOptions extends Pick<
  Choices,
  "columns" | "timeColumn" | "where" | "array" | "transpose" | "decimal" | "dateOrder" | "clock"
> {
  /** The class to compare with. The default is the problem's own guidance. */
  readonly guidance?: Guidance;
}

export interface Graded {
  /** One grade per time, as `bridge-lab grade --json` prints them. */
  readonly grades: Grade[];
  /** The grades as readable text, which also says what was compared and what was not checked. */
  readonly text: string;
  readonly notes: string[];
}

function inputOf(submission: Submission, dimension: number): string | Uint8Array {
  const isFile = typeof submission !== "object" || submission instanceof ArrayBuffer || ArrayBuffer.isView(submission);
  if (isFile) return checkInput(submission);
  const { t, x } = (submission ?? {}) as { t?: unknown; x?: Float64Array[] };
  const arrays = x && "notes" in submission ? { t, x: x.map((flat) => rowsOf(flat, dimension)) } : submission;
  return JSON.stringify(arrays, (_, value: unknown) =>
    ArrayBuffer.isView(value) ? [...(value as Float64Array)] : value,
  );
}

/** Compares samples, pairs or fields with the exact ones. */
export function grade(bridge: Bridge, submission: Submission, options: GradeOptions = {}): Graded {
  const { solved, problem } = solutionOf(bridge);
  const { guidance = problem.simulation.guidance, ...choices } = checkGradeOptions(options);
  const request = { ...choices, ...meantFor(problem), purpose: "grade" } as const;
  const given = readPoints(inputOf(submission, solved.dimension), request, "Pass samples, pairs or fields");
  const { points, notes } = prepareSubmission(problem, given.points);
  const grades = gradeSubmission({ ...problem, guidance }, solved, points);
  const text = [...gradeTables(grades, problem.dataUnits?.time), ...coverageLines(grades)].join("\n");
  return { grades, text, notes: [...given.notes, ...notes] };
}
