import type { Rows, Vector } from "../math/linalg/vector.ts";
import type { MetricName } from "../math/metrics/index.ts";
import type { Problem } from "../problem/problem.ts";
import type { Slider } from "./sliders.ts";

export const LESSON_FORMAT = "bridge-lab-lesson";
/**
 * The newest version of the lesson format. A lesson is written in the lowest version that can hold it: see
 * `lesson-versions.ts`.
 */
export const LESSON_VERSION = 2;
/** The greatest length of any one text in a lesson or a hand-in, in characters. */
export const MAX_TEXT = 5000;
export const MAX_GOALS = 8;
/**
 * Raise this number when a problem or a goal of the course changes, so that earlier hand-ins are still marked against
 * the problems and goals that they were made for.
 */
export const COURSE_EDITION = 3;

/** The `format` of a state file, which has the same contents as a link. */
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
 * What the lab shows, as stored in links and lessons. A field that is absent takes its default or keeps its current
 * value. In this file, `P` is the type of the problems: `Problem` in memory, and `ProblemFile` in files and links.
 */
export interface Setup<P = Problem> {
  readonly problem?: P;
  readonly pinned?: P;
  readonly time?: number;
  readonly playing?: boolean;
  /** Whether the animation plays from the end to the start. */
  readonly backwards?: boolean;
  /** The layers that are on. */
  readonly layers?: readonly (typeof LAYER_NAMES)[number][];
  /** Set to false to hide the route. The route is not controlled by `layers`. */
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
  /** The time at which to measure a metric that varies with time. The default is half the horizon. */
  readonly time?: number;
  /** The block in which to measure a metric that has a value per block. The default is the first block. */
  readonly block?: string;
  readonly below?: number;
  readonly above?: number;
}

export interface Question<P = Problem> {
  readonly choices: readonly string[];
  /** The index of the correct choice, counted from 0. */
  readonly answer: number;
  readonly explanation: string;
  /** What the lab shows once the student has chosen an answer. */
  readonly reveal?: Setup<P>;
}

export interface Step<P = Problem> {
  /** In version 2, this text and the step's other prose may contain TeX: see `math-text.ts`. */
  readonly text: string;
  /** A formula in TeX, shown when the student presses Formula. */
  readonly formula?: string;
  readonly setup: Setup<P> & { readonly problem: P };
  /** The parts of the problem that the student may edit, besides what the sliders set. Everything else is locked. */
  readonly controls?: readonly Control[];
  readonly question?: Question<P>;
  readonly goals?: readonly Goal[];
  /** A single hint, shown after those in `hints`. */
  readonly hint?: string;

  // The fields below need version 2 of the lesson format.

  /** The words that `text` defines. Each is highlighted where it first appears. */
  readonly terms?: readonly string[];
  /** The meaning of each symbol in the formula, keyed by the symbol's TeX. */
  readonly symbols?: Readonly<Record<string, string>>;
  readonly sliders?: readonly Slider[];
  readonly chart?: (typeof CHART_NAMES)[number];
  /** Hints that the student reveals one at a time. */
  readonly hints?: readonly string[];
  /** The step's conclusion, shown once the goals are met. */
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

/**
 * The metrics that are measured at the probe. They are listed here so that the lab's start-up code need not import the
 * metrics.
 */
const AT_THE_PROBE: readonly MetricName[] = ["scoreLength", "controlLength", "density", "lookUpGap"];

/** Whether any goal is measured at the probe. If so, the probe's position is part of the student's solution. */
export const usesProbe = (goals: readonly Goal[] = []): boolean =>
  goals.some(({ figure }) => AT_THE_PROBE.includes(figure));

/** The contents of a link or a state file. */
export interface Shared<P = Problem> {
  readonly version: 1;
  readonly setup: Step<P>["setup"];
  /** The name of a lesson in the built-in course, or a complete lesson. */
  readonly lesson?: string | Lesson<P>;
  /** The edition of the course, if `lesson` is a name. Absent for the first edition. */
  readonly edition?: number;
  readonly step?: number;
  /**
   * The index of the choice that the student made for the step's question, or −1 if the answer was revealed without a
   * choice.
   */
  readonly choice?: number;
  /** The student's name, on a solution that is handed in. */
  readonly student?: string;
  /** The student's answer to the step's written question. */
  readonly answer?: string;
}
