/** The noise schedules of diffusion models, as protocols over the horizon T = 1. Time runs from the noise to the data. */

import { linspace, range, scaledIdentityRows, zeros, type Vector } from "../math/linalg/vector.ts";
import { dimensionOf, noiseSizeOf, type Source } from "../math/model.ts";
import { EMPTY_OBJECTIVE } from "../math/objective.ts";
import { integratorNamed, type IntegratorName } from "../math/integrators/index.ts";
import { withFields } from "./decode.ts";
import type { Edit } from "./edits/edit.ts";
import { setSource } from "./edits/source.ts";
import { equalComponents } from "./presets/build.ts";
import { isSame, type Problem } from "./problem.ts";

export interface Schedule {
  /** The noise κ in each interval. All intervals have the same length. */
  readonly noises: Vector;
  /**
   * A `preserving` schedule has the drift σ = κ/2, and the others have σ = 0. A `flow` schedule starts from N(0, I),
   * and the others start from the noised target.
   */
  readonly kind: "preserving" | "exploding" | "flow";
}

/** A variance-preserving schedule. `betas` lists the variance that each step of noising adds, starting at the data. */
export const preserving = (betas: Vector): Schedule => ({
  kind: "preserving",
  noises: betas.map((b) => -betas.length * Math.log1p(-b)).reverse(),
});

const evenly = (from: number, to: number, count: number): number[] => (count > 1 ? linspace(from, to, count) : [from]);

export const linearBetas = (count: number, first = 1e-4, last = 0.02): number[] => evenly(first, last, count);

export const scaledLinearBetas = (count: number, first = 0.00085, last = 0.012): number[] =>
  evenly(Math.sqrt(first), Math.sqrt(last), count).map((root) => root ** 2);

export function cosineBetas(count: number): number[] {
  const signalPower = (n: number): number => Math.cos(((n / count + 0.008) / 1.008) * (Math.PI / 2)) ** 2;
  return range(count).map((n) => Math.min(1 - signalPower(n + 1) / signalPower(n), 0.999));
}

/**
 * A variance-exploding schedule. The noise level falls from `most` to `least` so that level^(1/power) is evenly spaced,
 * and the last step takes it to 0.
 */
export function exploding(count: number, most = 80, least = 0.002, power = 7): Schedule {
  const variances = [...evenly(most ** (1 / power), least ** (1 / power), count).map((root) => root ** (2 * power)), 0];
  return { kind: "exploding", noises: range(count).map((n) => count * (variances[n] - variances[n + 1])) };
}

/**
 * The named schedules, as functions of the number of timesteps. Flow matching ignores that number, because its straight
 * lines need only one interval.
 */
export const SCHEDULES = {
  linear: (count = 1000) => preserving(linearBetas(count)),
  "scaled-linear": (count = 1000) => preserving(scaledLinearBetas(count)),
  cosine: (count = 1000) => preserving(cosineBetas(count)),
  edm: (count = 18) => exploding(count),
  flow: () => ({ kind: "flow", noises: [1e-6] }),
} satisfies Record<string, (count?: number) => Schedule>;

export type ScheduleName = keyof typeof SCHEDULES;

export const isScheduleName = (name: string): name is ScheduleName => Object.hasOwn(SCHEDULES, name);

const driftOf = ({ kind }: Schedule, kappa: number): number => (kind === "preserving" ? kappa / 2 : 0);

/** The named schedule that a diffusion model has, if any. */
export function scheduleNameOf({ protocol, source }: Pick<Problem, "protocol" | "source">): ScheduleName | undefined {
  const count = protocol.intervals.length;
  return (Object.keys(SCHEDULES) as ScheduleName[]).find((name) => {
    const schedule = SCHEDULES[name](count);
    const fits = (kappa: number, k: number): boolean => {
      const own = protocol.intervals[k];
      return isSame(
        [noiseSizeOf(own.kappa) / kappa, own.sigma[0][0], protocol.breaks[k + 1]],
        [1, driftOf(schedule, kappa), (k + 1) / count],
        1e-9,
      );
    };
    return (
      (source.kind === "noised") === (schedule.kind !== "flow") &&
      schedule.noises.length === count &&
      schedule.noises.every(fits)
    );
  });
}

const USUAL_STEPS = 50;

/**
 * Turns the problem into a diffusion model whose data are the problem's target. Unless `sampler` is given, a problem
 * that already uses a diffusion sampler keeps it, and any other problem gets DDIM.
 */
export const setSchedule =
  (schedule: Schedule, sampler?: IntegratorName): Edit =>
  (problem) => {
    const d = dimensionOf(problem);
    const { noises, kind } = schedule;
    const beta = scaledIdentityRows(d, 0);
    const nu = zeros(d);
    const source: Source =
      kind === "flow"
        ? { kind: "mixture", components: equalComponents([nu], scaledIdentityRows(d, 1)) }
        : { kind: "noised" };
    const { integrator, steps, guidance } = problem.simulation;
    const hasSampler = integratorNamed(integrator).isSampler;
    const { scales } = problem.dataUnits ?? {};
    return withFields(setSource(source)(problem), {
      protocol: {
        breaks: range(noises.length + 1).map((n) => n / noises.length),
        intervals: noises.map((kappa) => ({ beta, nu, sigma: scaledIdentityRows(d, driftOf(schedule, kappa)), kappa })),
      },
      coupling: undefined,
      waypoints: undefined,
      ...(!isSame(problem.objective, EMPTY_OBJECTIVE) && {
        objective: { plane: undefined, corridor: undefined, obstacles: undefined, aims: undefined },
      }),
      ...(problem.dataUnits?.time && { dataUnits: scales && { scales } }),
      simulation: {
        integrator: sampler ?? (hasSampler ? integrator : "ddim"),
        steps: hasSampler ? steps : kind === "exploding" ? noises.length : USUAL_STEPS,
        stochasticity: undefined,
        ...(guidance && !hasSampler && { guidance: { class: guidance.class, weight: guidance.weight } }),
      },
    });
  };
