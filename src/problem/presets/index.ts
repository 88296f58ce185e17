import type { Problem } from "../problem.ts";
import { e1Baseline } from "./corridor.ts";
import { bottleneck, freeBridge, noiseSchedule, ringOfEight, swirl } from "./gallery.ts";

/** By the names that the command line and links use. */
export const PRESETS = {
  "e1-baseline": e1Baseline,
  "free-bridge": freeBridge,
  swirl,
  "noise-schedule": noiseSchedule,
  bottleneck,
  "ring-of-eight": ringOfEight,
} satisfies Record<string, () => Problem>;
