/** What a lesson's slider can set. Each setting is one number of the problem, often in several places at once. */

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

/** Where a setting applies. */
export interface Place {
  /** Counted from 0. By default all. */
  readonly intervals?: readonly number[];
  /** By default the first. */
  readonly block?: string;
}

export interface Setting {
  /** The widest range that a slider may have. */
  readonly range: readonly [number, number];
  /** Set if equal travel multiplies the value. */
  readonly byRatio?: boolean;
  readonly whole?: boolean;
  /** For a choice, whose value is an index into these. */
  readonly choices?: readonly string[];
  /** What the problem must have, in words, if it lacks that. */
  lacks?(problem: Problem, place: Place): string | false;
  valueIn(problem: Problem, place: Place): number;
  /** `original` is the step's own problem. */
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

/** A setting of each interval. Its value is that of the first. */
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

/** Level, if the student has removed the corridor. */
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
  source.kind === "samples" && "a start that is no list of points";

const needsGuidance = ({ simulation }: Problem): string | false => !simulation.guidance && "guidance in its simulation";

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
    lacks: (problem) => (!problem.objective.corridor || dimensionOf(problem) !== 2) && "a corridor, and two dimensions",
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
  /** The noise of a variance-preserving diffusion, whose drift goes with it: outward from a noised source, and otherwise inward. */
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
  /** It snaps to the nearest break. */
  release: {
    range: [0, 1e6],
    lacks: (problem) => releaseOf(problem) === undefined && "a break at which the stiffness changes",
    valueIn: (problem) => problem.protocol.breaks[releaseOf(problem) ?? 0],
    set: (time) => (problem) => {
      const distances = problem.protocol.breaks.slice(1, -1).map((at) => Math.abs(at - time));
      return moveRelease(1 + distances.indexOf(smallest(distances)))(problem);
    },
  },
  /** A block's stiffness before the release. */
  hold: {
    ...STIFFNESS,
    lacks: (problem, place) => !blockOf(problem, place) && "a block of that name",
    valueIn(problem, place) {
      const block = blockOf(problem, place);
      return block ? blockStiffness(problem.protocol.intervals[0].beta, block) : 0;
    },
    set: (value, place) => (problem) => {
      const block = blockOf(problem, place);
      return block ? setBlockStiffness(heldIntervals(problem), block, value)(problem) : problem;
    },
  },
  /** Of every ending, alike in all directions. */
  variance: {
    ...POSITIVE,
    valueIn: ({ target }) => meanDiagonal(target.components[0].covariance),
    set: (value) => (problem) => {
      const covariance = scaledIdentityRows(dimensionOf(problem), value);
      return changeMixture("target", (components) => components.map((each) => ({ ...each, covariance })))(problem);
    },
  },
  /** Of the first ending. */
  weight: {
    range: [0, 1],
    valueIn: ({ target }) => target.components[0].weight,
    set: (value) => setWeight("target", 0, value),
  },
  /** The distance between the first two endings. All of them move, about their mean. */
  separation: {
    range: [1e-6, 1e6],
    lacks: (problem) => separationIn(problem) === 0 && "two endings that lie apart",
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
  /** How many the start's one Gaussian is split into. */
  pieces: {
    range: [1, 16],
    whole: true,
    lacks: ({ source }) => (source.kind !== "mixture" || source.components.length > 1) && "a start of one Gaussian",
    valueIn: (problem) => componentsOn(problem, "source").length,
    set(count, _, original) {
      const [whole] = componentsOn(original, "source");
      return changeMixture("source", () => (count > 1 ? piecesOf(whole, count) : [whole]));
    },
  },
  coupling: {
    range: [0, 1],
    choices: ["Independent", "Matched"],
    lacks: needsMixture,
    valueIn: (problem) => COUPLINGS.indexOf(problem.coupling),
    set: (index) => setCoupling(COUPLINGS[index]),
  },
  integrator: {
    range: [0, 1],
    choices: ["Euler", "Heun"],
    lacks: needsMixture,
    valueIn: (problem) => STEPPERS.findIndex((name) => name === problem.simulation.integrator),
    set: (index) => setSimulation({ integrator: STEPPERS[index] }),
  },
  sampler: {
    range: [0, SAMPLERS.length - 1],
    choices: SAMPLERS.map(({ label }) => label),
    lacks: (problem) => !isDiffusionModel(problem) && "a diffusion model",
    valueIn: (problem) => SAMPLERS.findIndex(({ name }) => name === problem.simulation.integrator),
    set: (index) => setSimulation({ integrator: SAMPLERS[index].name }),
  },
  /** Its weight. */
  guidance: {
    range: [0, LIMITS.guidance],
    lacks: needsGuidance,
    valueIn: ({ simulation }) => weightOf(simulation.guidance),
    set: (weight) => setGuidance({ weight }),
  },
  /** The time at which the guidance begins. */
  guidanceFrom: {
    range: [0, 1e6],
    lacks: needsGuidance,
    valueIn: ({ simulation }) => simulation.guidance?.from ?? 0,
    set: (from) => setGuidance({ from }),
  },
  stochasticity: {
    range: [0, LIMITS.stochasticity],
    lacks: (problem) =>
      needsMixture(problem) || (problem.simulation.integrator === "exact" && "the integrator euler or heun"),
    ...ofSimulation("stochasticity"),
  },
  steps: { range: [1, LIMITS.steps], byRatio: true, whole: true, ...ofSimulation("steps") },
  particles: { range: [1, LIMITS.particles], byRatio: true, whole: true, ...ofSimulation("particles") },
} satisfies Record<string, Setting>;

export type SettingName = keyof typeof SETTINGS;
export const SETTING_NAMES = Object.keys(SETTINGS) as SettingName[];
