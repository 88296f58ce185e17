/** The integrators that a user can choose. Problem files, the command line, the lab and the tests all use this list. */

import { euler } from "./euler.ts";
import { exact } from "./exact.ts";
import { heun } from "./heun.ts";
import type { Integrator } from "./integrator.ts";
import { SAMPLERS } from "./samplers.ts";

/** The integrators that work for any problem. Those in `SAMPLERS` work only for diffusion models. */
export const INTEGRATORS = [euler, heun, exact];

const ALL = [...INTEGRATORS, ...SAMPLERS];

export type IntegratorName = (typeof ALL)[number]["name"];

export const INTEGRATOR_NAMES = ALL.map(({ name }) => name);

export function integratorNamed(name: IntegratorName): Integrator {
  const integrator = ALL.find((candidate) => candidate.name === name);
  if (!integrator)
    throw new RangeError(`There is no integrator "${name}". Choose from ${INTEGRATOR_NAMES.join(", ")}.`);
  return integrator;
}
