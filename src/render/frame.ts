import { dot, type Rows, type Vector } from "../math/linalg/vector.ts";
import { bridgeProblemOf, type BridgeProblem, type Interval } from "../math/model.ts";
import { isSame, type Problem } from "../problem/problem.ts";
import type { Stepping } from "../problem/step-table.ts";

/**
 * Everything that determines the particles' paths. The renderer builds a new step table whenever it gets a different
 * `Run` object.
 */
export interface Run extends Stepping {
  readonly problem: BridgeProblem;
  readonly seed: number;
}

/** The run that a problem's own simulation settings describe. */
export function runOf(problem: Problem): Run {
  const { integrator, steps, seed, stochasticity, guidance } = problem.simulation;
  return { problem: bridgeProblemOf(problem), integrator, steps, seed, stochasticity, guidance };
}

/**
 * Whether two runs differ only in their guide points. If so, all paths of one run are the paths of the other, shifted
 * by the same amount. The problems' fields are compared by identity, so this relies on edits keeping the objects that
 * they do not change.
 */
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
  /** Two orthonormal rows that project a point onto the plane. */
  readonly axes: Rows;
  /** The point of the plane in the middle of the picture. */
  readonly centre: Vector;
  /** CSS pixels per unit, along each axis. */
  readonly scale: Vector;
  /** The picture's size, in CSS pixels. */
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
  /** The colour of a particle or region whose ending is undecided. */
  readonly neutral: Rgb;
  /** A factor on the size of particles and lines, for a projector. */
  readonly emphasis: number;
  /** One colour per ending, enough for the leg with the most endings. */
  readonly components: readonly Rgb[];
}

/** Describes one picture to draw of a simulation. */
export interface Frame {
  readonly time: number;
  readonly particles: number;
  readonly viewport: Viewport;
  readonly layers: Readonly<Record<FrameLayer, boolean>>;
  readonly palette: Palette;
  /** Set for an exported picture, which uses finer grids and may take many times as long. */
  readonly fine?: boolean;
  /** Set during a gesture, when every frame needs a new route. The grids are then coarser. */
  readonly rough?: boolean;
}

/**
 * A regular grid of points in the plane, in rows from the top left. Positions are relative to the viewport's centre.
 */
export interface Lattice {
  readonly corner: Vector;
  readonly spacing: Vector;
  readonly size: Vector;
}

/** The fields that can be drawn as arrows. Each grid point stores two numbers for each field. */
export const ARROW_FIELDS = ["control", "score", "velocity"] as const;
export const ARROW_STRIDE = 2 * ARROW_FIELDS.length;

export const showsArrows = ({ layers }: Frame): boolean => ARROW_FIELDS.some((name) => layers[name]);

export interface Arrows {
  readonly lattice: Lattice;
  readonly values: Float32Array;
}

export const showsParticles = ({ layers, particles }: Frame): boolean =>
  particles > 0 && (layers.particles || layers.lookUp);

/**
 * Whether the picture plots position against time, as it does for a one-dimensional problem. The axes are then [[0],
 * [1]], and time is the horizontal coordinate.
 */
export const isTimePlot = (axes: Rows): boolean => axes[0].length === 1;

/** Where a point of the problem's space lies in the plane at a given time. */
export function intoPlane(axes: Rows, point: Vector, time: number): number[] {
  return [isTimePlot(axes) ? time : dot(axes[0], point), dot(axes[1], point)];
}

/**
 * How a picture's Gaussian terms are divided into columns. In a plot against time, each column of the grid has its own
 * terms. Otherwise a single column covers the whole plane.
 */
export interface Columns {
  readonly columns: number;
  /** The horizontal position of the first column, relative to the viewport's centre. */
  readonly firstColumn: number;
  readonly columnWidth: number;
}

/** The most (start, target component) pairs that a picture's density and fields are made of. */
const MAX_PAIRS = 2048;
/** A one-dimensional problem gets fewer pairs, because its plot has hundreds of columns, each with its own pairs. */
const MAX_PAIRS_ON_A_LINE = 256;

export function drawnSourceCount(atoms: number, targetCount: number, dimension: number): number {
  return Math.min(atoms, Math.floor((dimension === 1 ? MAX_PAIRS_ON_A_LINE : MAX_PAIRS) / targetCount));
}
