/**
 * Marks hand-ins against the teacher's own copy of the task. The goals come from that copy and the metrics are
 * recomputed, so a student cannot pass by editing either in a hand-in.
 */

import { metricNamed } from "../../math/metrics/index.ts";
import { dimensionOf } from "../../math/model.ts";
import { brief, listed, messageOf, quoted } from "../../problem/input-error.ts";
import { isSame } from "../../problem/problem.ts";
import { Notes } from "../../problem/schema/notes.ts";
import { solveChecked } from "../../problem/solve.ts";
import { courseLesson } from "../../teaching/course/editions.ts";
import { absenceOf, measuredBy, measureGoals, meets } from "../../teaching/goals.ts";
import type { Control, Lesson, Step } from "../../teaching/lesson.ts";
import { lockedChanges, ROUNDING } from "../../teaching/locks.ts";
import { parseLesson } from "../../teaching/parse-lesson.ts";
import type { HandIn } from "./hand-ins.ts";

/** One step of the teacher's lesson. */
export interface Task {
  readonly lesson: Lesson;
  /** The lesson's name in the built-in course. Absent for any other lesson. */
  readonly name?: string;
  readonly step: number;
}

/** `handed in` is the result for a task that has a written question but no goals. */
export type Result = "passed" | "not passed" | "locked changed" | "other task" | "unreadable" | "handed in";

export interface Mark {
  readonly source: string;
  readonly student: string;
  readonly result: Result;
  /** The measured value of each goal's metric, or null if it could not be measured. */
  readonly figures: readonly (number | null)[];
  /** Whether each goal was met. All are false if the student changed something that the task locks. */
  readonly met: readonly boolean[];
  readonly lockedChanges: readonly Control[];
  readonly answer: string;
  readonly notes: readonly string[];
  /** The student's problem and probe. Absent if the hand-in could not be read, or is for another task. */
  readonly setup?: Step["setup"];
  /** The edition of the course that the hand-in was marked against, if it differs from the teacher's edition. */
  readonly edition?: number;
}

export const NO_ANSWER = "It has no written answer.";

const madeFor = (lesson: string): string => `It was made for the lesson ${quoted(lesson)}.`;

/** Marks one hand-in. For a built-in lesson, it uses the edition of the course in which the student worked. */
export function markHandIn(task: Task, handIn: HandIn): Mark {
  const lesson = handIn.copy === task.name && handIn.solution ? lessonIn(handIn) : undefined;
  const [theirs, own] = [lesson, task.lesson].map((each) => each?.steps.at(task.step));
  if (!lesson || !theirs || !own || differingParts(theirs, own).every((part) => part === "prompt"))
    return markAgainst(task, handIn);
  const mark = markAgainst({ ...task, lesson }, handIn);
  const edition = handIn.solution?.edition ?? 1;
  const { goals = [] } = theirs;
  const isListed = (n: number): boolean => isSame(goals[n], own.goals?.[n]);
  const unlisted = goals.flatMap(({ figure }, n) => {
    const value = mark.figures[n];
    return isListed(n) || value === null ? [] : `${metricNamed(figure).label} is ${brief(value)}.`;
  });
  const note = [
    `It was made in edition ${edition} of the course, and is marked against that edition.`,
    ...unlisted,
  ].join(" ");
  // The table's columns are the goals of the teacher's edition.
  const columns = own.goals ?? [];
  return {
    ...mark,
    figures: columns.map((_, n) => (isListed(n) ? mark.figures[n] : null)),
    met: columns.map((_, n) => mark.met[n] ?? false),
    notes: [note, ...mark.notes],
    edition,
  };
}

function markAgainst(task: Task, handIn: HandIn): Mark {
  const step = task.lesson.steps[task.step];
  const { goals = [] } = step;
  const { source, student, solution, error = "" } = handIn;
  const blank = { source, student, figures: goals.map(() => null), met: goals.map(() => false) };
  if (!solution) return { ...blank, result: "unreadable", lockedChanges: [], answer: "", notes: [error] };

  const { setup, answer = "" } = solution;
  const changes = lockedChanges(step, setup.problem);
  const other = otherTaskOf(task, handIn);

  const { figures = blank.figures, failure } = figuresOf(step, setup);
  const met = goals.map((goal, i) => changes.length === 0 && meets(goal, figures[i]));
  const byGoals = goals.length === 0 ? "handed in" : met.every(Boolean) ? "passed" : "not passed";
  const notes = [
    failure,
    ...(failure ? [] : goals.map(({ figure }, i) => figures[i] === null && absenceOf(figure))),
    solution.student === undefined ? "It was not made with Hand in, so it has no name." : !student && "It has no name.",
    step.writtenQuestion !== undefined && !answer.trim() && NO_ANSWER,
    typeof handIn.copy === "string" && other ? other : noteOnCopy(task, handIn),
  ].filter((note) => typeof note === "string");
  const result = changes.length > 0 ? "locked changed" : byGoals;
  // A hand-in for another task was probably sent by mistake. It must not pass, but must not be reported as cheating.
  if (other && result !== "not passed")
    return { ...blank, result: "other task", lockedChanges: [], answer, notes: [other] };
  return { source, student, result, figures, met, lockedChanges: changes, answer, notes, setup };
}

function figuresOf(step: Step, { problem, probe }: Step["setup"]): { figures?: (number | null)[]; failure?: string } {
  if (dimensionOf(problem) !== dimensionOf(step.setup.problem))
    return { failure: "Its problem has another dimension than your task's." };
  try {
    return { figures: measureGoals(solveChecked(problem), measuredBy(step, problem), step.goals ?? [], probe) };
  } catch (error) {
    return { failure: `It cannot be computed: ${messageOf(error)}` };
  }
}

const COMPARED: Record<string, (step: Step) => unknown> = {
  prompt: ({ text, writtenQuestion }) => [text, writtenQuestion],
  problem: ({ setup }) => setup.problem,
  goals: ({ goals = [] }) => goals,
  "what may be changed": ({ controls = [], sliders = [] }) => [controls.toSorted(), sliders],
};

/**
 * The lesson that a hand-in claims to be for. Undefined if its copy of the lesson is damaged, or if the name is
 * unknown.
 */
function lessonIn({ copy, solution }: HandIn): Lesson | undefined {
  try {
    return typeof copy === "string" ? courseLesson(copy, solution?.edition ?? 1) : parseLesson(copy, new Notes());
  } catch {
    return undefined;
  }
}

const differingParts = (theirs: Step, own: Step): string[] =>
  Object.keys(COMPARED).filter((part) => !isSame(COMPARED[part](theirs), COMPARED[part](own), ROUNDING));

/**
 * Returns a note if the hand-in was made for another lesson or step. A copy of the task that still has the same title
 * or prompt counts as an altered copy of this task, and not as another task.
 */
function otherTaskOf({ lesson, name, step }: Task, handIn: HandIn): string | undefined {
  const { copy, solution } = handIn;
  const ownStep = solution?.step ?? 0;
  const theirs = lessonIn(handIn);
  const parts = theirs?.steps[ownStep] ? differingParts(theirs.steps[ownStep], lesson.steps[step]) : undefined;
  if (copy === undefined || parts?.length === 0) return undefined;
  if (typeof copy === "string" && copy !== name) return madeFor(copy);
  if (theirs && typeof copy !== "string" && theirs.title !== lesson.title && parts?.includes("prompt"))
    return madeFor(theirs.title);
  return ownStep !== step && typeof copy !== "string" && parts?.includes("prompt")
    ? `It was made for step ${ownStep + 1}.`
    : undefined;
}

/** Returns a note for the teacher if the hand-in's copy of the task is missing, damaged or altered. */
function noteOnCopy({ lesson, step }: Task, handIn: HandIn): string | undefined {
  const ownStep = handIn.solution?.step ?? 0;
  if (handIn.copy === undefined) return "It does not say which task it is for.";
  if (ownStep !== step) return `It was made for step ${ownStep + 1}.`;
  if (typeof handIn.copy === "string") return undefined;
  const theirs = lessonIn(handIn)?.steps.at(step);
  if (!theirs) return "Its copy of the task is damaged.";
  const parts = differingParts(theirs, lesson.steps[step]);
  return parts.length > 0 ? `Its copy of the task differs from yours: ${listed(parts)}.` : undefined;
}

/** Adds a note to hand-ins that have the same student name. The teacher decides which of them counts. */
export function withRepeatsNoted(marks: readonly Mark[]): Mark[] {
  const names = marks.map(({ student }) => student.normalize().toLowerCase().replace(/\s+/g, " "));
  return marks.map((mark, n) => {
    const count = names.filter((name) => name && name === names[n]).length;
    return count > 1 ? { ...mark, notes: [...mark.notes, `${count} hand-ins have this name.`] } : mark;
  });
}
