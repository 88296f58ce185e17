import { clamp, range } from "../math/linalg/vector.ts";

/** Particles per workgroup. */
export const WORKGROUP = 64;

/** WebGPU's default limit on the workgroups of one dispatch. */
const MOST_WORKGROUPS = 65_535;

/**
 * A dispatch may take about this long, which is far below any driver's watchdog timeout. Even a slow or unmeasured
 * device is given dispatches that cost `LEAST_BUDGET`.
 */
const DISPATCH_MILLISECONDS = 20;
const LEAST_BUDGET = 2 ** 29;
/**
 * This many threads keep any GPU busy. Dispatches with more particles and fewer steps would be slower, because each
 * dispatch draws its particles' start and end points again.
 */
const FULL_WIDTH = 2 ** 18;

/** The particles and the steps of one dispatch. */
export interface Dispatch {
  readonly firstParticle: number;
  readonly endParticle: number;
  readonly firstStep: number;
  readonly endStep: number;
}

/**
 * Splits the steps `from` to `to − 1` of all the particles into dispatches. It splits the steps before it splits the
 * particles, so that each dispatch has many threads. `cost` is the cost of one step of one particle. With no steps
 * there is still one pass over the particles.
 *
 * A device that is known to be fast gets larger dispatches. Otherwise a problem with dense matrices would get so few
 * particles per dispatch that most of the device would be idle.
 */
export function dispatchesFor(
  particles: number,
  from: number,
  to: number,
  cost: number,
  costPerMillisecond = 0,
): Dispatch[] {
  const budget = Math.max(LEAST_BUDGET, DISPATCH_MILLISECONDS * costPerMillisecond);
  const stride = clamp(Math.floor(budget / (Math.min(particles, FULL_WIDTH) * cost)), 1, Math.max(to - from, 1));
  const parts = Math.ceil(Math.max((particles * stride * cost) / budget, particles / (WORKGROUP * MOST_WORKGROUPS)));
  const width = WORKGROUP * Math.ceil(particles / parts / WORKGROUP);
  return range(Math.max(Math.ceil((to - from) / stride), 1)).flatMap((n) =>
    range(Math.ceil(particles / width)).map((part) => ({
      firstParticle: part * width,
      endParticle: Math.min((part + 1) * width, particles),
      firstStep: from + n * stride,
      endStep: Math.min(from + (n + 1) * stride, to),
    })),
  );
}
