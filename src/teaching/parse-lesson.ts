import * as z from "zod";
import { METRIC_NAMES } from "../math/metrics/index.ts";
import { dimensionOf } from "../math/model.ts";
import { InputError, messageOf, pathText, type Path } from "../problem/input-error.ts";
import { LIMITS } from "../problem/limits.ts";
import { isPresetName, PRESETS } from "../problem/presets/index.ts";
import type { Problem } from "../problem/problem.ts";
import { isFields } from "../problem/schema/fields.ts";
import type { Notes } from "../problem/schema/notes.ts";
import { parseProblem } from "../problem/schema/parse-problem.ts";
import { number, planar } from "../problem/schema/schema.ts";
import { refuseNewer, validate } from "../problem/schema/validate.ts";
import { withOwnFieldsAside } from "./lesson-versions.ts";
import {
  CHART_NAMES,
  CONTROLS,
  CURVE_NAMES,
  LAYER_NAMES,
  LESSON_FORMAT,
  LESSON_VERSION,
  MAX_GOALS,
  MAX_TEXT,
  TAB_NAMES,
  VIEW_NAMES,
  type Lesson,
  type Setup,
  type Shared,
  type Step,
} from "./lesson.ts";
import { SETTING_NAMES } from "./settings.ts";
import { checkSlider } from "./sliders.ts";

const MAX_STEPS = 50;
const text = z.string().max(MAX_TEXT);

const setupSchema = z.looseObject({
  problem: z.unknown().optional(),
  pinned: z.unknown().optional(),
  time: number.min(0).optional(),
  playing: z.boolean().optional(),
  backwards: z.boolean().optional(),
  layers: z.array(z.enum(LAYER_NAMES)).max(64).optional(),
  route: z.boolean().optional(),
  colourBy: z.enum(["ending", "start"]).optional(),
  view: z.enum(VIEW_NAMES).optional(),
  tab: z.enum(TAB_NAMES).optional(),
  curve: z.enum(CURVE_NAMES).optional(),
  camera: z.looseObject({ centre: planar, span: z.array(number.min(1e-12)).length(2) }).optional(),
  axes: z
    .array(z.array(number.min(-1.001).max(1.001)).max(LIMITS.dimension))
    .length(2)
    .optional(),
  probe: planar.optional(),
});

const stepSchema = z.looseObject({
  text,
  formula: text.optional(),
  setup: setupSchema,
  controls: z.array(z.enum(CONTROLS)).max(64).optional(),
  question: z
    .looseObject({
      choices: z.array(text).min(2).max(8),
      answer: z.int().min(0),
      explanation: text,
      reveal: setupSchema.optional(),
    })
    .optional(),
  goals: z
    .array(
      z.looseObject({
        figure: z.enum(METRIC_NAMES),
        time: number.min(0).optional(),
        block: text.optional(),
        below: number.optional(),
        above: number.optional(),
      }),
    )
    .max(MAX_GOALS)
    .optional(),
  hint: text.optional(),
  terms: z.array(text.min(1)).max(16).optional(),
  symbols: z.record(text, text).optional(),
  sliders: z
    .array(
      z.looseObject({
        setting: z.enum(SETTING_NAMES),
        label: text,
        min: number.optional(),
        max: number.optional(),
        intervals: z.array(z.int().min(0)).min(1).max(LIMITS.intervals).optional(),
        block: text.optional(),
      }),
    )
    .max(8)
    .optional(),
  chart: z.enum(CHART_NAMES).optional(),
  hints: z.array(text).max(8).optional(),
  learned: text.optional(),
  writtenQuestion: text.optional(),
});

const lessonSchema = z.looseObject({
  format: z.literal(LESSON_FORMAT),
  version: z.literal([1, LESSON_VERSION]),
  title: text,
  steps: z.array(stepSchema).min(1).max(MAX_STEPS),
});

const sharedSchema = z.looseObject({
  format: z.string().optional(),
  version: z.literal(1),
  setup: setupSchema,
  lesson: z.unknown().optional(),
  edition: z.int().min(1).optional(),
  step: z.int().min(0).optional(),
  choice: z.int().min(-1).optional(),
  student: text.optional(),
  answer: text.optional(),
});

/** Reads a value that is either a complete problem or the name of a preset. */
function problemAt(value: unknown, path: Path, notes: Notes): Problem {
  if (typeof value === "string" && isPresetName(value)) return PRESETS[value]();
  if (!isFields(value)) throw new InputError(path, "is not a problem", "Give a whole problem, or the name of a preset");
  try {
    return parseProblem(value, notes);
  } catch (error) {
    throw new InputError([`In ${pathText(path)},`], messageOf(error).replace(/\.$/, ""), "Nothing was opened");
  }
}

function parseSetup(
  { problem: given, pinned: other, ...rest }: z.infer<typeof setupSchema>,
  path: Path,
  notes: Notes,
  inherited?: Problem,
): Step["setup"] {
  const problem = given === undefined && inherited ? inherited : problemAt(given, [...path, "problem"], notes);
  const pinned = other === undefined ? undefined : problemAt(other, [...path, "pinned"], notes);
  const dimension = dimensionOf(problem);
  if (pinned && dimensionOf(pinned) !== dimension)
    throw new InputError(
      [...path, "pinned"],
      "has a different dimension from the problem beside it",
      "Remove it, or give both the same dimension",
    );
  if (rest.axes && !areAxes(rest.axes, dimension))
    throw new InputError(
      [...path, "axes"],
      `are not two orthonormal rows of ${dimension} numbers`,
      'Remove "axes" to get the default plane',
    );
  return { ...rest, problem, ...(pinned && { pinned }) };
}

function areAxes([first, second]: NonNullable<Setup["axes"]>, dimension: number): boolean {
  if (dimension <= 2)
    return String([first, second]) === (dimension === 1 ? "0,1" : "1,0,0,1") && first.length === dimension;
  const misses = [
    Math.hypot(...first) - 1,
    Math.hypot(...second) - 1,
    first.reduce((total, entry, i) => total + entry * second[i], 0),
  ];
  return first.length === dimension && second.length === dimension && misses.every((miss) => Math.abs(miss) < 1e-6);
}

/** Validates a lesson. A step that gives no problem uses the problem of the previous step. */
export function parseLesson(value: unknown, notes: Notes): Lesson {
  refuseNewer(value, LESSON_VERSION, "lessons");
  const lesson = validate(lessonSchema, withOwnFieldsAside(value, notes), notes);
  let previous: Problem | undefined;
  const steps = lesson.steps.map(({ question, ...step }, i): Step => {
    const setup = parseSetup(step.setup, ["steps", i, "setup"], notes, previous);
    previous = setup.problem;
    const open = step.goals?.findIndex(({ below, above }) => below === undefined && above === undefined) ?? -1;
    if (open >= 0)
      throw new InputError(["steps", i, "goals", open], "has no bound", 'Give the goal a "below" or an "above" value');
    step.sliders?.forEach((slider, n) => checkSlider(slider, setup.problem, ["steps", i, "sliders", n]));
    if (!question) return { ...step, setup };
    if (question.answer >= question.choices.length)
      throw new InputError(
        ["steps", i, "question", "answer"],
        `is ${question.answer}, but there are only ${question.choices.length} choices`,
        "Count the choices from 0",
      );
    const reveal = question.reveal && parseSetup(question.reveal, ["steps", i, "question", "reveal"], notes, previous);
    return { ...step, setup, question: { ...question, reveal } };
  });
  return { ...lesson, steps };
}

export function parseShared(value: unknown, notes: Notes): Shared {
  refuseNewer(value, 1, "links");
  const { setup, lesson, ...rest } = validate(sharedSchema, value, notes);
  return {
    ...rest,
    setup: parseSetup(setup, ["setup"], notes),
    ...(lesson !== undefined && { lesson: typeof lesson === "string" ? lesson : parseLesson(lesson, notes) }),
  };
}
