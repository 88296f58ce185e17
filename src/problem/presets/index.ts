import type { Problem } from "../problem.ts";
import { e1Baseline } from "./corridor.ts";
import { freeBridge } from "./gallery.ts";

/** By the names that the command line and links use. */
export const PRESETS = {
  "e1-baseline": e1Baseline,
  "free-bridge": freeBridge,
} satisfies Record<string, () => Problem>;
