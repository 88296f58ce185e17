import type { Rows, Vector } from "../math/linalg/vector.ts";
import type { MetricName } from "../math/metrics/index.ts";
import type { Problem } from "../problem/problem.ts";

export const LESSON_FORMAT = "bridge-lab-lesson";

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
] as const;
export const VIEW_NAMES = ["stage", "filmstrip", "space-time"] as const;
export const TAB_NAMES = ["edit", "learn", "figures", "trust"] as const;
export const CURVE_NAMES = ["commitment", "overlap", "spread", "forward", "backward"] as const;

/** What the lab shows. Links and lessons both use it; what is absent takes its default or stays as it is. */
export interface Setup {
  readonly problem?: Problem;
  readonly pinned?: Problem;
  readonly time?: number;
  readonly playing?: boolean;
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

export interface Question {
  readonly choices: readonly string[];
  /** Counted from 0. */
  readonly answer: number;
  readonly explanation: string;
  /** Applied once the student has predicted. */
  readonly reveal?: Setup;
}

export interface Step {
  readonly text: string;
  /** TeX, shown on request. */
  readonly formula?: string;
  readonly setup: Setup & { readonly problem: Problem };
  /** What may be edited. Everything else is locked. */
  readonly controls?: readonly Control[];
  readonly question?: Question;
  readonly goals?: readonly Goal[];
  readonly hint?: string;
}

export interface Lesson {
  readonly format: typeof LESSON_FORMAT;
  readonly version: 1;
  readonly title: string;
  readonly steps: readonly Step[];
}

/** All that a link holds. */
export interface Shared {
  readonly version: 1;
  readonly setup: Step["setup"];
  /** A lesson of the course by its name, or a whole one. */
  readonly lesson?: string | Lesson;
  readonly step?: number;
  /** The student's name, on a solution that is handed in. */
  readonly student?: string;
}
