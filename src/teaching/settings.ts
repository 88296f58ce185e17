/**
 * The settings that a lesson's slider can control. A setting is a single number, which is often written to several
 * places in the problem, such as every interval.
 */

import { isDiffusionModel } from "../math/bridge/diffusion-model.ts";
import { weightOf } from "../math/fields/guidance.ts";
import { SAMPLERS } from "../math/integrators/samplers.ts";
import { fromPrincipalAxes } from "../math/linalg/principal-axes.ts";
import { Matrix } from "../math/linalg/matrix.ts";
import {
  dot,
  minus,
  norm,
  plus,
  meanDiagonal,
  range,
  scaledIdentityRows,
  smallest,
  weightedSum,
  type Rows,
  type Vector,
} from "../math/linalg/vector.ts";
import {
  blocksOf,
  blockStiffness,
  COUPLINGS,
  dimensionOf,
  midpointsOf,
  noiseSizeOf,
  withNoiseSize,
  type Interval,
  type PlacedBlock,
} from "../math/model.ts";
import { midlineAt, type MidlinePoint } from "../math/objective.ts";
import { setGuidance } from "../problem/diffusion.ts";
import { moveRelease, releaseOf, setBlockStiffness } from "../problem/edits/blocks.ts";
import { changeMixture, componentsOn, setWeight } from "../problem/edits/components.ts";
import { setCoupling, setSimulation, type Edit } from "../problem/edits/edit.ts";
import { changeIntervals } from "../problem/edits/intervals.ts";
import { piecesOf } from "../problem/edits/split.ts";
import { LIMITS } from "../problem/limits.ts";
import type { Problem } from "../problem/problem.ts";

/** The part of the problem that a lesson's slider changes. */
export interface Place {
  /** The indices of the intervals, counted from 0. The default is all intervals. */
  readonly intervals?: readonly number[];
  /** The name of a block. The default is the first block. */
  readonly block?: string;
}

export interface Setting {
  /** The widest range that a slider may have. */
  readonly range: readonly [number, number];
  /** Whether the slider has a logarithmic scale. */
  readonly byRatio?: boolean;
  readonly whole?: boolean;
  /** The labels of the options, if the setting is a choice. Its value is then an index into this list. */
  readonly choices?: readonly string[];
  /** If the problem does not support this setting, returns what is missing, as words that follow "needs". */
  missingRequirement?(problem: Problem, place: Place): string | false;
  valueIn(problem: Problem, place: Place): number;
  /** The edit that sets the value. `original` is the step's problem before any edits by the student. */
  set(value: number, place: Place, original: Problem): Edit;
}

const STIFFNESS = { range: [0, 1e6], byRatio: true } as const;
const POSITIVE = { range: [1e-6, 1e6], byRatio: true } as const;
const STEPPERS = ["euler", "heun"] as const;

function intervalsOf({ protocol }: Problem, { intervals }: Place): number[] {
  const all = range(protocol.intervals.length);
  const chosen = all.filter((k) => intervals?.includes(k));
  return chosen.length > 0 ? chosen : all;
}

/** Makes a setting that is written to every chosen interval, and read from the first of them. */
function ofIntervals(
  read: (interval: Interval, k: number, problem: Problem) => number,
  write: (value: number, interval: Interval, k: number, problem: Problem) => Partial<Interval>,
): Pick<Setting, "valueIn" | "set"> {
  return {
    valueIn(problem, place) {
      const [k] = intervalsOf(problem, place);
      return read(problem.protocol.intervals[k], k, problem);
    },
    set: (value, place) => (problem) =>
      changeIntervals(intervalsOf(problem, place), (interval, k) => write(value, interval, k, problem))(problem),
  };
}

const ofSimulation = (key: "steps" | "particles" | "stochasticity"): Pick<Setting, "valueIn" | "set"> => ({
  valueIn: (problem) => problem.simulation[key],
  set: (value) => setSimulation({ [key]: value }),
});

/** The corridor's direction in the middle of interval k. It is horizontal if the student has removed the corridor. */
function frameAt({ objective, protocol }: Problem, k: number): Pick<MidlinePoint, "angle" | "normal"> {
  const { corridor } = objective;
  return corridor ? midlineAt(corridor, midpointsOf(protocol.breaks)[k]) : { angle: 0, normal: [0, 1] };
}

const stiffnessAlong = (beta: Rows, direction: Vector): number =>
  dot(direction, Matrix.fromRows(beta).apply(direction));

const blockOf = (problem: Problem, { block }: Place): PlacedBlock | undefined =>
  blocksOf(problem).find(({ name }) => block === undefined || name === block);

const heldIntervals = (problem: Problem): number[] => range(releaseOf(problem) ?? problem.protocol.intervals.length);

const separationIn = ({
  target: {
    components: [first, second = first],
  },
}: Problem): number => norm(minus(first.mean, second.mean));

const needsMixture = ({ source }: Problem): string | false =>
  source.kind === "samples" && "a source that is not a list of points";

const needsGuidance = ({ simulation }: Problem): string | false =>
  !simulation.guidance && "a problem that sets simulation.guidance";

export const SETTINGS = {
  stiffness: {
    ...STIFFNESS,
    ...ofIntervals(
      ({ beta }) => meanDiagonal(beta),
      (value, { nu }) => ({ beta: scaledIdentityRows(nu.length, value) }),
    ),
  },
  stiffnessAcross: {
    ...STIFFNESS,
    missingRequirement: (problem) =>
      (!problem.objective.corridor || dimensionOf(problem) !== 2) && "a two-dimensional problem with a corridor",
    ...ofIntervals(
      ({ beta }, k, problem) => stiffnessAlong(beta, frameAt(problem, k).normal),
      (across, { beta }, k, problem) => {
        const { angle, normal } = frameAt(problem, k);
        const along = Math.max(stiffnessAlong(beta, [normal[1], -normal[0]]), 0);
        return { beta: fromPrincipalAxes({ angle, along, across }) };
      },
    ),
  },
  guideHeight: {
    range: [-1e6, 1e6],
    ...ofIntervals(
      ({ nu }) => nu[nu.length - 1],
      (value, { nu }) => ({ nu: nu.with(-1, value) }),
    ),
  },
  noise: {
    ...POSITIVE,
    ...ofIntervals(
      ({ kappa }) => noiseSizeOf(kappa),
      (size, { kappa }) => ({ kappa: withNoiseSize(kappa, size) }),
    ),
  },
  /**
   * The noise rate κ of a variance-preserving diffusion. It also sets the drift: outward (κ/2) if the source is noised,
   * and inward (−κ/2) otherwise.
   */
  noiseRate: {
    ...POSITIVE,
    ...ofIntervals(
      ({ kappa }) => noiseSizeOf(kappa),
      (kappa, { nu }, _, { source }) => ({
        kappa,
        sigma: scaledIdentityRows(nu.length, source.kind === "noised" ? kappa / 2 : -kappa / 2),
      }),
    ),
  },
  /** The time at which the stiffness first changes. It snaps to the nearest boundary between two intervals. */
  release: {
    range: [0, 1e6],
    missingRequirement: (problem) =>
      releaseOf(problem) === undefined && "a protocol whose stiffness changes from one interval to the next",
    valueIn: (problem) => problem.protocol.breaks[releaseOf(problem) ?? 0],
    set: (time) => (problem) => {
      const distances = problem.protocol.breaks.slice(1, -1).map((at) => Math.abs(at - time));
      return moveRelease(1 + distances.indexOf(smallest(distances)))(problem);
    },
  },
  /** The stiffness of a block of coordinates before the time at which that block is released. */
  hold: {
    ...STIFFNESS,
    missingRequirement: (problem, place) => !blockOf(problem, place) && "a problem that has the slider's block",
    valueIn(problem, place) {
      const block = blockOf(problem, place);
      return block ? blockStiffness(problem.protocol.intervals[0].beta, block) : 0;
    },
    set: (value, place) => (problem) => {
      const block = blockOf(problem, place);
      return block ? setBlockStiffness(heldIntervals(problem), block, value)(problem) : problem;
    },
  },
  /** The variance of every ending, the same in all directions. */
  variance: {
    ...POSITIVE,
    valueIn: ({ target }) => meanDiagonal(target.components[0].covariance),
    set: (value) => (problem) => {
      const covariance = scaledIdentityRows(dimensionOf(problem), value);
      return changeMixture("target", (components) => components.map((each) => ({ ...each, covariance })))(problem);
    },
  },
  /** The weight of the first ending. */
  weight: {
    range: [0, 1],
    valueIn: ({ target }) => target.components[0].weight,
    set: (value) => setWeight("target", 0, value),
  },
  /**
   * The distance between the first two endings. Changing it scales the positions of all endings about the target's
   * mean.
   */
  separation: {
    range: [1e-6, 1e6],
    missingRequirement: (problem) =>
      separationIn(problem) === 0 && "a target whose first two endings (components) have different means",
    valueIn: separationIn,
    set: (value) => (problem) => {
      const { components } = problem.target;
      const centre = weightedSum(
        components.map(({ mean }) => mean),
        components.map(({ weight }) => weight),
      );
      const factor = value / (separationIn(problem) || value);
      const moved = components.map((each) => ({ ...each, mean: plus(centre, minus(each.mean, centre), factor) }));
      return changeMixture("target", () => moved)(problem);
    },
  },
  /** The number of pieces into which the source's single Gaussian is split. */
  pieces: {
    range: [1, 16],
    whole: true,
    missingRequirement: ({ source }) =>
      (source.kind !== "mixture" || source.components.length > 1) && "a source that is a single Gaussian",
    valueIn: (problem) => componentsOn(problem, "source").length,
    set(count, _, original) {
      const [whole] = componentsOn(original, "source");
      return changeMixture("source", () => (count > 1 ? piecesOf(whole, count) : [whole]));
    },
  },
  coupling: {
    range: [0, 1],
    choices: ["Independent", "Matched"],
    missingRequirement: needsMixture,
    valueIn: (problem) => COUPLINGS.indexOf(problem.coupling),
    set: (index) => setCoupling(COUPLINGS[index]),
  },
  integrator: {
    range: [0, 1],
    choices: ["Euler", "Heun"],
    missingRequirement: needsMixture,
    valueIn: (problem) => STEPPERS.findIndex((name) => name === problem.simulation.integrator),
    set: (index) => setSimulation({ integrator: STEPPERS[index] }),
  },
  sampler: {
    range: [0, SAMPLERS.length - 1],
    choices: SAMPLERS.map(({ label }) => label),
    missingRequirement: (problem) => !isDiffusionModel(problem) && "a diffusion model",
    valueIn: (problem) => SAMPLERS.findIndex(({ name }) => name === problem.simulation.integrator),
    set: (index) => setSimulation({ integrator: SAMPLERS[index].name }),
  },
  /** The guidance weight. */
  guidance: {
    range: [0, LIMITS.guidance],
    missingRequirement: needsGuidance,
    valueIn: ({ simulation }) => weightOf(simulation.guidance),
    set: (weight) => setGuidance({ weight }),
  },
  /** The time at which the guidance begins. */
  guidanceFrom: {
    range: [0, 1e6],
    missingRequirement: needsGuidance,
    valueIn: ({ simulation }) => simulation.guidance?.from ?? 0,
    set: (from) => setGuidance({ from }),
  },
  stochasticity: {
    range: [0, LIMITS.stochasticity],
    missingRequirement: (problem) =>
      needsMixture(problem) || (problem.simulation.integrator === "exact" && "the integrator euler or heun"),
    ...ofSimulation("stochasticity"),
  },
  steps: { range: [1, LIMITS.steps], byRatio: true, whole: true, ...ofSimulation("steps") },
  particles: { range: [1, LIMITS.particles], byRatio: true, whole: true, ...ofSimulation("particles") },
} satisfies Record<string, Setting>;

export type SettingName = keyof typeof SETTINGS;
export const SETTING_NAMES = Object.keys(SETTINGS) as SettingName[];
