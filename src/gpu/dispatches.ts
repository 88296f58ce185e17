import { clamp, range } from "../math/linalg/vector.ts";

/** Particles per workgroup. */
export const WORKGROUP = 64;

/** The most that one dispatch may cost, which keeps it far below any driver's watchdog. */
const DISPATCH_COST = 2 ** 29;
/** So many threads fill any GPU. Each dispatch draws its particles' ends again, so one that is wider but shorter loses. */
const FULL_WIDTH = 2 ** 18;

/** The particles and the steps of one dispatch. */
export interface Dispatch {
  readonly firstParticle: number;
  readonly endParticle: number;
  readonly firstStep: number;
  readonly endStep: number;
}

/**
 * Splits the steps `from` to `to − 1` of all the particles into dispatches. It cuts the steps first, so that they stay
 * wide. `cost` is that of one particle's step. With no steps there is still one pass over the particles.
 */
export function dispatchesFor(particles: number, from: number, to: number, cost: number): Dispatch[] {
  const stride = clamp(Math.floor(DISPATCH_COST / (Math.min(particles, FULL_WIDTH) * cost)), 1, Math.max(to - from, 1));
  const parts = Math.ceil((particles * stride * cost) / DISPATCH_COST);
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
