/** Validates the arguments of the library's functions at run time, because callers may not be using TypeScript. */

import * as z from "zod";
import type { LearningSettings } from "../math/learning/settings.ts";
import { InputError } from "../problem/input-error.ts";
import { LIMITS } from "../problem/limits.ts";
import type { Problem } from "../problem/problem.ts";
import { isFields, type Fields } from "../problem/schema/fields.ts";
import { Notes } from "../problem/schema/notes.ts";
import { parseProblem } from "../problem/schema/parse-problem.ts";
import { learning, number, seed, simulation } from "../problem/schema/schema.ts";
import { validate } from "../problem/schema/validate.ts";
import { PARTS } from "./import/assemble.ts";
import { CLOCKS, COVARIANCE_TYPES, DATE_ORDERS, DECIMAL_MARKS, SIGMA_MEANINGS } from "./import/choices.ts";
import type { ReadOptions } from "./problem-file.ts";

const textOrNumber = z.union([z.string(), z.number()]);

const readOptions = z.object({
  into: z.unknown(),
  as: z.enum(PARTS),
  time: number,
  components: z.int().min(1).max(LIMITS.components),
  seed,
  standardise: z.boolean(),
  fit: z.boolean(),
  covarianceType: z.enum(COVARIANCE_TYPES),
  sigmaIs: z.enum(SIGMA_MEANINGS),
  columns: z.array(textOrNumber).min(1),
  timeColumn: textOrNumber,
  weightColumn: textOrNumber,
  classColumn: textOrNumber,
  where: z.record(z.string(), z.union([textOrNumber, z.array(textOrNumber)])),
  dropUnreadable: z.boolean(),
  array: z.string(),
  sheet: z.string(),
  transpose: z.boolean(),
  decimal: z.enum(DECIMAL_MARKS),
  dateOrder: z.enum(DATE_ORDERS),
  clock: z.enum(CLOCKS),
  onProgress: z.custom<(share: number) => void>((value) => typeof value === "function", "not a function"),
});

/** The library allows more steps and particles than the lab does. `checkSimulation` enforces the library's limits. */
const simulateOptions = z.object({
  ...simulation.shape,
  steps: z.int(),
  particles: z.int(),
  firstParticle: z.int(),
  times: z.array(number),
});

/**
 * Validates an options object and refuses unknown names. Undefined options are removed, so that their defaults apply.
 */
function checkOptions<Shape extends z.ZodRawShape>(
  schema: z.ZodObject<Shape>,
  given: unknown,
  name: string,
): Partial<z.infer<z.ZodObject<Shape>>> {
  if (!isFields(given)) throw new InputError([name], "is not an object", "Write the options in curly brackets");
  const options: Fields = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined));
  const known = Object.keys(schema.shape);
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown !== undefined) throw new InputError([name, unknown], "is not known", `Choose from ${known.join(", ")}`);
  return validate(schema.partial(), options, new Notes(), [name]) as Partial<z.infer<z.ZodObject<Shape>>>;
}

export function checkProblem(given: unknown, name = "problem"): Problem {
  if (isFields(given) && "protocol" in given) return parseProblem(given, new Notes());
  throw new InputError([name], "is not a problem", "Pass the `problem` field of what readProblem or learn returns");
}

export function checkInput(given: unknown): string | Uint8Array {
  if (typeof given === "string") return given;
  if (given instanceof ArrayBuffer) return new Uint8Array(given);
  if (ArrayBuffer.isView(given)) return new Uint8Array(given.buffer, given.byteOffset, given.byteLength);
  throw new InputError(["input"], "is neither text nor bytes", "Pass a file's contents, or JSON.stringify an object");
}

export function checkReadOptions(given: unknown): ReadOptions {
  const { into, ...options } = checkOptions(readOptions, given, "options");
  return { ...options, into: into === undefined ? undefined : checkProblem(into, "options.into") };
}

export const checkSimulateOptions = (given: unknown): Partial<z.infer<typeof simulateOptions>> =>
  checkOptions(simulateOptions, given, "options");

export const checkSettings = (given: unknown): Partial<LearningSettings> => checkOptions(learning, given, "settings");

const gradeOptions = readOptions
  .pick({
    columns: true,
    timeColumn: true,
    where: true,
    array: true,
    transpose: true,
    decimal: true,
    dateOrder: true,
    clock: true,
  })
  .extend({ guidance: simulation.shape.guidance });

export const checkGradeOptions = (given: unknown): Partial<z.infer<typeof gradeOptions>> =>
  checkOptions(gradeOptions, given, "options");

const courseOptions = readOptions.omit({ into: true, as: true, time: true, fit: true }).extend({
  times: z.array(textOrNumber),
  kappa: number.positive(),
  holdOut: textOrNumber,
  leaveOut: z.array(textOrNumber),
});

export const checkCourseOptions = (given: unknown): Partial<z.infer<typeof courseOptions>> =>
  checkOptions(courseOptions, given, "options");
