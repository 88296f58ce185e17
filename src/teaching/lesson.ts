import type { Rows, Vector } from "../math/linalg/vector.ts";
import type { MetricName } from "../math/metrics/index.ts";
import type { Problem } from "../problem/problem.ts";
import type { Slider } from "./sliders.ts";

export const LESSON_FORMAT = "bridge-lab-lesson";
/** The newest. A lesson is written in the lowest version that can hold it: see `lesson-versions.ts`. */
export const LESSON_VERSION = 2;
/** Of any one text in a lesson or a hand-in, in characters. */
export const MAX_TEXT = 5000;
export const MAX_GOALS = 8;
/** It rises when a problem or a goal of the course changes, so that earlier hand-ins keep the ones they had. */
export const COURSE_EDITION = 3;

/** The `format` of a state file, which holds all that a link would. */
export const SHARED_FORMAT = "bridge-lab-state";

/** The parts of a problem that a lesson can lock or leave free. */
export const CONTROLS = [
  "guides",
  "stiffness",
  "noise",
  "drift",
  "timing",
  "source",
  "target",
  "corridor",
  "simulation",
  "learn",
  "waypoints",
  "coupling",
  "stochasticity",
] as const;
export type Control = (typeof CONTROLS)[number];

export const LAYER_NAMES = [
  "density",
  "particles",
  "corridor",
  "guides",
  "target",
  "trails",
  "control",
  "score",
  "map",
  "lookUp",
  "ellipses",
  "uncontrolled",
  "velocity",
  "plan",
  "mean",
] as const;
export const VIEW_NAMES = ["stage", "filmstrip", "space-time"] as const;
/** Links and lessons store these names. On screen, `figures` is the Metrics tab and `trust` is the Accuracy tab. */
export const TAB_NAMES = ["edit", "learn", "figures", "trust"] as const;
export const CURVE_NAMES = ["commitment", "overlap", "spread", "forward", "backward"] as const;
/** The charts that a step can put beside the stage. */
export const CHART_NAMES = ["blockVariance", "samplingNoise", "pathError", "sampleError"] as const;

/**
 * What the lab shows. Links and lessons both use it; what is absent takes its default or stays as it is. Here and below,
 * `P` is the form of the problems: `Problem` in the lab, and `ProblemFile` in what is written.
 */
export interface Setup<P = Problem> {
  readonly problem?: P;
  readonly pinned?: P;
  readonly time?: number;
  readonly playing?: boolean;
  /** Whether it plays from the end to the start. */
  readonly backwards?: boolean;
  /** The layers that are on. */
  readonly layers?: readonly (typeof LAYER_NAMES)[number][];
  /** False to hide the route, which is shown whatever `layers` lists. */
  readonly route?: boolean;
  readonly colourBy?: "ending" | "start";
  readonly view?: (typeof VIEW_NAMES)[number];
  readonly tab?: (typeof TAB_NAMES)[number];
  readonly curve?: (typeof CURVE_NAMES)[number];
  readonly camera?: { readonly centre: Vector; readonly span: Vector };
  readonly axes?: Rows;
  readonly probe?: Vector;
}

export interface Goal {
  readonly figure: MetricName;
  /** For a metric that has a value per time. By default half the horizon. */
  readonly time?: number;
  /** For a metric that has a value per block. By default the first block. */
  readonly block?: string;
  readonly below?: number;
  readonly above?: number;
}

export interface Question<P = Problem> {
  readonly choices: readonly string[];
  /** Counted from 0. */
  readonly answer: number;
  readonly explanation: string;
  /** Applied once the student has predicted. */
  readonly reveal?: Setup<P>;
}

export interface Step<P = Problem> {
  /** In version 2, this and the step's other sentences may hold TeX: see `math-text.ts`. */
  readonly text: string;
  /** TeX, shown on request. */
  readonly formula?: string;
  readonly setup: Setup<P> & { readonly problem: P };
  /** What may be edited, besides what the sliders set. Everything else is locked. */
  readonly controls?: readonly Control[];
  readonly question?: Question<P>;
  readonly goals?: readonly Goal[];
  /** Shown after `hints`. */
  readonly hint?: string;

  // The fields below are those of version 2.

  /** The words that `text` defines. Each stands out where it first comes. */
  readonly terms?: readonly string[];
  /** What each symbol of the formula means, by its TeX. */
  readonly symbols?: Readonly<Record<string, string>>;
  readonly sliders?: readonly Slider[];
  readonly chart?: (typeof CHART_NAMES)[number];
  /** Shown one by one. */
  readonly hints?: readonly string[];
  /** Shown once the goals are met. */
  readonly learned?: string;
  /** A question that the student answers in words, and hands in with the solution. */
  readonly writtenQuestion?: string;
}

export interface Lesson<P = Problem> {
  readonly format: typeof LESSON_FORMAT;
  readonly version: 1 | typeof LESSON_VERSION;
  readonly title: string;
  readonly steps: readonly Step<P>[];
}

/** Whether a student has something to hand in for this step. */
export const isTask = ({ goals = [], writtenQuestion }: Step): boolean =>
  goals.length > 0 || writtenQuestion !== undefined;

/** The first screen asks about these, so it must not need the metrics' own code. */
const AT_THE_PROBE: readonly MetricName[] = ["scoreLength", "controlLength", "density", "lookUpGap"];

/** The probe is then part of a solution. */
export const usesProbe = (goals: readonly Goal[] = []): boolean =>
  goals.some(({ figure }) => AT_THE_PROBE.includes(figure));

/** All that a link holds. */
export interface Shared<P = Problem> {
  readonly version: 1;
  readonly setup: Step<P>["setup"];
  /** A lesson of the course by its name, or a whole one. */
  readonly lesson?: string | Lesson<P>;
  /** Of the course, if the lesson is named. Absent for the first. */
  readonly edition?: number;
  readonly step?: number;
  /** The prediction, once the step's question is answered; −1 if the answer was revealed without one. */
  readonly choice?: number;
  /** The student's name, on a solution that is handed in. */
  readonly student?: string;
  /** Their answer to the step's written question. */
  readonly answer?: string;
}
