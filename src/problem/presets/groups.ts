import type { PresetName } from "./index.ts";

/** How the gallery arranges the presets. */
export const PRESET_GROUPS: Record<string, readonly PresetName[]> = {
  "Start here": ["winding-corridor", "free-bridge", "ring-of-eight", "line"],
  "One idea each": ["bottleneck", "swirl", "noise-schedule"],
  "To be learned": ["obstacle-course", "two-streams", "mean-field", "late-branching"],
  "Couplings and waypoints": ["crossing-streams", "two-moons", "word-to-word", "split-and-reunion", "time-course"],
  "Generative models": ["flow-matching", "diffusion-model"],
  "The paper's experiments": [
    "e1-baseline",
    "e1-learned",
    "e2-baseline",
    "e2-learned",
    "e2-mixture-baseline",
    "e2-mixture-learned",
    "h1-release",
  ],
};
