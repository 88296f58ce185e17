import type { StabilityWarning } from "../math/integrators/integrator.ts";

/** What a stability warning is about, as the start of a sentence. */
export function coarsenessOf({ kind, integrator, interval }: StabilityWarning): string {
  const where = `in interval ${interval + 1}`;
  const reasons = {
    unstable: `the pull ${where}`,
    stiff: `the pull ${where}`,
    sharp: "so narrow a target",
    lagging: `so fast a turn with so little noise, ${where}`,
    spread: `how fast the cloud must open out ${where}`,
  };
  return `${integrator}'s steps are too coarse for ${reasons[kind]}`;
}
