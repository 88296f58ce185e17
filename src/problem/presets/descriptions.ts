/**
 * The descriptions of the presets. They are kept in one table so that the lab can tell them from a description that the
 * user wrote.
 */

import { withoutDescription } from "../decode.ts";
import { isSameModel, type Problem } from "../problem.ts";

export const DESCRIPTIONS = {
  windingCorridor:
    "Six stiff guide points take turns to pull the cloud. The seventh has no pull, so it is free to split.",
  e1: "The paper's first experiment: however you steer the cloud, it lands exactly on both endings.",
  e2: "The paper's 60 starts each get their own bridge to the whole target, and the two entrances soon merge.",
  e2Mixture: "The two entrances themselves are the source, which is what E2 tends to with ever more starts.",
  e1Learned: "The learned guides overshoot the corridor, because the cloud always lags inside a bend.",
  e2Learned: "Guide point 1 dives because 38 of the 60 starts happen to be at the upper entrance.",
  e2MixtureLearned: "With both entrances in balance, guide point 1 has no need to dive.",
  freeBridge: "With zero stiffness the guide points have no pull: this is Brownian motion, told only where to end.",
  swirl: "The drift σ turns the whole plane, and the cloud rides it the long way round because that costs least.",
  noiseSchedule:
    "The noise κ is loud only in intervals 3 and 4: the cloud waits, then travels and chooses while steering is cheap.",
  bottleneck: "Two stiff intervals squeeze the cloud through a gap, and it forgets which side it was on.",
  ringOfEight:
    "Held by guide point 1 for the first half, the cloud stays undecided; once released it splits eight ways.",
  obstacleCourse: "Obstacles exert no force: the cloud clips both until you press Learn, which finds the slalom.",
  line: "In one dimension the whole bridge fits in one picture: position against time, with the density behind.",
  crossingStreams:
    "With independent ends, half of each stream crosses over. Matched, each takes the nearer ending, for less effort.",
  schrodingerBridge:
    "The cheapest way between two clouds. Its ends keep your weights and means, and the shading shows their shapes.",
  twoMoons: "Each piece of a moon goes to the nearest Gaussians that still have room for it.",
  heatWave: "HEAT turns into WAVE. Each stroke is a Gaussian, matched to the strokes that it reaches most cheaply.",
  splitAndReunion: "Two waypoints make the cloud split in two, and then in three, before it comes together again.",
  timeCourse:
    "Made-up cells on four days, with a mixture fitted to each day. Drop a table of your own to get the like.",
  flowMatching:
    "Almost no noise, run as an ODE. Each start and its end are joined by a straight line, yet the paths bend.",
  diffusionModel:
    "A variance-preserving diffusion, run from noise to data with its exact score. The endings emerge late.",
  guidance:
    "Stable Diffusion's schedule and DDIM, with an exact denoiser. Slide the guidance weight to see it overshoot.",
  swarm: "Forces steer a swarm round an obstacle and into a moving formation. Drag the obstacle, and press Learn.",
  throw: "The cloud must arrive falling straight down, so it rises first. Drag the tip of a velocity arrow.",
  lateBranching:
    "The aim is that the branches open at t = 0.75, and not at 0.42. Learn finds the hold that does so with least effort.",
  meanField:
    "All guides stand at 0. The cheapest ones lie on the cloud's own mean, and the Learn tab sets them in one step.",
  twoStreams:
    "Two matched streams graze an obstacle. Learn finds a drift that parts them, one to each side, and joins them again.",
  h1B0: "One round stiffness treats the trunk, the branches and the local modes alike.",
  h1B1: "A stiff hold on the branch coordinates keeps the cloud together for longest.",
  h1B2: "The branches are held until t = 0.5 and then released; PCA shows them open.",
};

/**
 * Removes a preset's description when an edit changes the bridge or the objective, because the description may then be
 * false.
 */
export function withoutOutdatedDescription(edited: Problem, before: Problem): Problem {
  const { description = "" } = edited;
  const isPresets = description === before.description && Object.values(DESCRIPTIONS).includes(description);
  return isPresets && !isSameModel(edited, before) ? withoutDescription(edited) : edited;
}
