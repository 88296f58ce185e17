import { dot, type Rows, type Vector } from "../math/linalg/vector.ts";
import { bridgeProblemOf, type BridgeProblem, type Interval } from "../math/model.ts";
import { isSame, type Problem } from "../problem/problem.ts";
import type { Stepping } from "../problem/step-table.ts";

/** All that decides the particles' paths. A new object means a new step table. */
export interface Run extends Stepping {
  readonly problem: BridgeProblem;
  readonly seed: number;
}

/** The run of a problem that stands alone, with its own settings. */
export function runOf(problem: Problem): Run {
  const { integrator, steps, seed, stochasticity, guidance } = problem.simulation;
  return { problem: bridgeProblemOf(problem), integrator, steps, seed, stochasticity, guidance };
}

/** If so, every path of one is that of the other, moved by the same amount. It relies on edits keeping all else. */
export function differOnlyInGuides({ problem: a, ...first }: Run, { problem: b, ...second }: Run): boolean {
  const { protocol, ...ends } = bridgeProblemOf(a);
  const isAlike = (interval: Interval, k: number): boolean =>
    sharesFields(b.protocol.intervals[k], { ...interval, nu: b.protocol.intervals[k].nu });
  return (
    a.source.kind !== "noised" &&
    isSame(first, second) &&
    sharesFields(b, ends) &&
    protocol.breaks === b.protocol.breaks &&
    protocol.intervals.every(isAlike)
  );
}

const sharesFields = (whole: object, fields: object): boolean =>
  Object.entries(fields).every(([key, value]) => Reflect.get(whole, key) === value);

/** A window onto a plane of the problem's space. */
export interface Viewport {
  /** Two orthonormal rows that take a point into the plane. */
  readonly axes: Rows;
  /** The point of the plane in the middle of the picture. */
  readonly centre: Vector;
  /** CSS pixels per unit, along each axis. */
  readonly scale: Vector;
  /** In CSS pixels. */
  readonly width: number;
  readonly height: number;
  readonly pixelRatio: number;
}

export type FrameLayer =
  | "route"
  | "density"
  | "particles"
  | "byStart"
  | "map"
  | "lookUp"
  | "control"
  | "score"
  | "velocity"
  | "plan"
  | "target"
  | "trails"
  | "mean"
  | "ellipses"
  | "uncontrolled";

/** Red, green and blue from 0 to 1. */
export type Rgb = readonly number[];

export interface Palette {
  readonly background: Rgb;
  /** The colour of what is undecided between endings. */
  readonly neutral: Rgb;
  /** A factor on the size of particles and lines, for a projector. */
  readonly emphasis: number;
  /** One per ending of the leg that has most. */
  readonly components: readonly Rgb[];
}

/** One picture of a run. */
export interface Frame {
  readonly time: number;
  readonly particles: number;
  readonly viewport: Viewport;
  readonly layers: Readonly<Record<FrameLayer, boolean>>;
  readonly palette: Palette;
  /** For an export: it may take many times as long, for finer grids. */
  readonly fine?: boolean;
  /** During a gesture, when every frame needs a new route: the grids are coarser. */
  readonly rough?: boolean;
}

/** Points of the plane in rows from the top left, relative to the viewport's centre. */
export interface Lattice {
  readonly corner: Vector;
  readonly spacing: Vector;
  readonly size: Vector;
}

/** The fields that can be drawn as arrows. A point has two numbers for each. */
export const ARROW_FIELDS = ["control", "score", "velocity"] as const;
export const ARROW_STRIDE = 2 * ARROW_FIELDS.length;

export const showsArrows = ({ layers }: Frame): boolean => ARROW_FIELDS.some((name) => layers[name]);

export interface Arrows {
  readonly lattice: Lattice;
  readonly values: Float32Array;
}

export const showsParticles = ({ layers, particles }: Frame): boolean =>
  particles > 0 && (layers.particles || layers.lookUp);

/** A problem on a line is drawn as position against time. Its axes are [[0], [1]], and the time goes first. */
export const isTimePlot = (axes: Rows): boolean => axes[0].length === 1;

/** Where a point of the problem's space lies in the plane at a given time. */
export function intoPlane(axes: Rows, point: Vector, time: number): number[] {
  return [isTimePlot(axes) ? time : dot(axes[0], point), dot(axes[1], point)];
}

/** In a time plot each column of the grid has terms of its own; otherwise one column serves the whole plane. */
export interface Columns {
  readonly columns: number;
  /** Relative to the viewport's centre. */
  readonly firstColumn: number;
  readonly columnWidth: number;
}

/** The most (start, target component) pairs that a picture's density and fields are made of. */
const MAX_PAIRS = 2048;
/** A problem on a line gets fewer, because each of its plot's hundreds of columns has pairs of its own. */
const MAX_PAIRS_ON_A_LINE = 256;

export function drawnAtoms(atoms: number, targetCount: number, dimension: number): number {
  return Math.min(atoms, Math.floor((dimension === 1 ? MAX_PAIRS_ON_A_LINE : MAX_PAIRS) / targetCount));
}
