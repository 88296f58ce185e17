/** The integrators that a user can choose. Files, commands, the lab and the tests all take theirs from this list. */

import { euler } from "./euler.ts";
import { exact } from "./exact.ts";
import { heun } from "./heun.ts";
import type { Integrator } from "./integrator.ts";

export const INTEGRATORS = [euler, heun, exact];

export type IntegratorName = (typeof INTEGRATORS)[number]["name"];

export const INTEGRATOR_NAMES = INTEGRATORS.map(({ name }) => name);

export function integratorNamed(name: IntegratorName): Integrator {
  const integrator = INTEGRATORS.find((candidate) => candidate.name === name);
  if (!integrator)
    throw new RangeError(`There is no integrator "${name}". Choose from ${INTEGRATOR_NAMES.join(", ")}.`);
  return integrator;
}
