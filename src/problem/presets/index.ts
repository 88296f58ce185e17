import type { Protocol } from "../../math/model.ts";
import type { Problem } from "../problem.ts";
import {
  crossingStreams,
  heatWave,
  independentStreams,
  schrodingerBridge,
  splitAndReunion,
  twoMoons,
} from "./couplings.ts";
import { DESCRIPTIONS } from "./descriptions.ts";
import { e1Baseline } from "./e1.ts";
import { e2Baseline, e2MixtureBaseline } from "./e2.ts";
import { diffusionModel, flowMatching, guidance } from "./flows.ts";
import { bottleneck, freeBridge, line, noiseSchedule, obstacleCourse, ringOfEight, swirl } from "./gallery.ts";
import { h1Problem } from "./h1.ts";
import { lateBranching, meanField, twoStreams } from "./learning.ts";
import { swarm, throwWithVelocity } from "./momentum.ts";
import { timeCourse, timeCourseSnapshots, type Snapshot } from "./time-course.ts";
import { windingCorridor } from "./winding-corridor.ts";
import e1Learned from "./e1-learned.json" with { type: "json" };
import e2Learned from "./e2-learned.json" with { type: "json" };
import e2MixtureLearned from "./e2-mixture-learned.json" with { type: "json" };

/** Each stored file is the output of `bridge-lab preset NAME-baseline | bridge-lab optimize -`. */
function learned(baseline: () => Problem, { protocol }: { protocol: Protocol }, description: string): () => Problem {
  return () => ({ ...baseline(), name: `${baseline().name}, learned`, description, protocol });
}

/** The presets, keyed by the names that the command line and links use. */
export const PRESETS = {
  "e1-baseline": e1Baseline,
  "e1-learned": learned(e1Baseline, e1Learned, DESCRIPTIONS.e1Learned),
  "e2-baseline": e2Baseline,
  "e2-learned": learned(e2Baseline, e2Learned, DESCRIPTIONS.e2Learned),
  "e2-mixture-baseline": e2MixtureBaseline,
  "e2-mixture-learned": learned(e2MixtureBaseline, e2MixtureLearned, DESCRIPTIONS.e2MixtureLearned),
  "free-bridge": freeBridge,
  swirl,
  "noise-schedule": noiseSchedule,
  bottleneck,
  "ring-of-eight": ringOfEight,
  "obstacle-course": obstacleCourse,
  line,
  "h1-release": () => h1Problem({ dimension: 16, branches: 4, locals: 2, protocol: "B2" }),
  "winding-corridor": windingCorridor,
  "crossing-streams": crossingStreams,
  "two-moons": twoMoons,
  "word-to-word": heatWave,
  "split-and-reunion": splitAndReunion,
  "time-course": timeCourse,
  "flow-matching": flowMatching,
  "diffusion-model": diffusionModel,
  "late-branching": lateBranching,
  "mean-field": meanField,
  "two-streams": twoStreams,
  "schrodinger-bridge": schrodingerBridge,
  guidance,
  swarm,
  throw: throwWithVelocity,
} satisfies Record<string, () => Problem>;

/** For a preset that shows a comparison, the other problem, which the lab pins beside it as A. */
export const COMPARED_WITH: Partial<Record<string, () => Problem>> = { "crossing-streams": independentStreams };

/** The data that a preset was fitted to, which the lab draws. */
export const FITTED_TO: Partial<Record<string, () => Snapshot[]>> = { "time-course": timeCourseSnapshots };

export type PresetName = keyof typeof PRESETS;

export const isPresetName = (name: string): name is PresetName => Object.hasOwn(PRESETS, name);

/** How the gallery arranges the presets. */
export const PRESET_GROUPS: Record<string, readonly PresetName[]> = {
  "Start here": ["winding-corridor", "free-bridge", "ring-of-eight", "line"],
  "One idea each": ["bottleneck", "swirl", "noise-schedule"],
  "To be learned": ["obstacle-course", "two-streams", "mean-field", "late-branching"],
  "Couplings and waypoints": [
    "crossing-streams",
    "schrodinger-bridge",
    "two-moons",
    "word-to-word",
    "split-and-reunion",
    "time-course",
  ],
  Momentum: ["swarm", "throw"],
  "Generative models": ["guidance", "flow-matching", "diffusion-model"],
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
