/** Lessons 7 and 8: many dimensions, and many particles. */

import { unitVector, weightedSum } from "../../../math/linalg/vector.ts";
import { moveRelease } from "../../../problem/edits/blocks.ts";
import { setSimulation } from "../../../problem/edits/edit.ts";
import { PRESETS } from "../../../problem/presets/index.ts";
import { lessonOf } from "../../lesson-versions.ts";
import type { Slider } from "../../sliders.ts";
import { cloudWith, sparse, symbols, tex } from "../parts.ts";

const h1 = sparse(PRESETS["h1-release"]());
const [trunk, ...branches] = [0, 2, 3].map((axis) => unitVector(16, axis));
/** The four branches stand at the corners of a square. Seen from this side, they are evenly spaced. */
const tree = {
  layers: cloudWith(),
  axes: [trunk, weightedSum(branches, [2 / Math.sqrt(5), 1 / Math.sqrt(5)])],
  camera: { centre: [1.7, 0.25], span: [4.6, 4.6] },
};

const coarse = setSimulation({ steps: 50, particles: 256 })(PRESETS["e1-baseline"]());
const landed = { layers: cloudWith(), route: false, time: 1, camera: { centre: [3, 0.15], span: [3, 3] } };
const steps: Slider = { setting: "steps", label: "Steps", min: 20, max: 1000 };

export const SCALING = {
  release: lessonOf("Releasing branches in high dimension", [
    {
      text: "This cloud lives in 16 dimensions, and you see its exact shadow on a plane. Its coordinates come in three blocks, or groups. It travels to the right along the trunk block, and splits four ways in the branch block, which is drawn upward as a mix of its coordinates.\n\nEach branch then has two endings. They differ only in the local block, which this view hides, so they lie on top of each other.",
      terms: ["blocks", "trunk", "branch block", "local block"],
      setup: { ...tree, problem: h1, playing: true },
    },
    {
      text: "The branch block has a hold, a stiffness of 6, until its release at t = 0.5. Its branching time, when it reaches half of its final variance, is 0.49. That marks the widening: the blobs part later. What if we release it at 0.25?",
      terms: ["hold", "release", "branching time"],
      formula: tex`V(t) = \tfrac12\, V(1)`,
      symbols: { t: "the branching time", V: "the cloud's variance, summed over the block's coordinates" },
      setup: { ...tree, problem: h1, time: 0.49 },
      chart: "blockVariance",
      question: {
        choices: ["It branches just before 0.25", "It branches well after 0.25", "It still branches at 0.49"],
        answer: 1,
        explanation:
          "It branches at 0.38. A release only lets the variance grow faster, and growing takes time: even released at 0.08, it would branch at 0.36. That 0.49 lay so near the release was a coincidence.",
        reveal: { ...tree, problem: moveRelease(3)(h1), time: 0.38 },
      },
    },
    {
      text: "Delay the branching, by choosing when the branch block is released and how stiff its hold is until then.",
      setup: { ...tree, problem: h1, time: 0.75 },
      chart: "blockVariance",
      controls: ["stiffness"],
      sliders: [
        { setting: "release", label: "Release time", min: 0.08, max: 0.92 },
        { setting: "hold", label: "Hold", min: 2, max: 100, block: "branch" },
      ],
      goals: [{ figure: "branchingTime", block: "branch", above: 0.75 }],
      hints: [
        "Move the release late, and watch the chart. Does the curve wait for the release before it crosses the dashed line?",
        "You need both: a release at about 0.75, and a hold of about 30.",
      ],
      learned:
        "A weak hold lets the block branch before its release. Only a stiff one keeps the variance low, and then the release sets the time. The other blocks play no part: in 32 dimensions the times are the same.",
    },
  ]),

  "step-error": lessonOf("Step error against sampling noise", [
    {
      text: "The density is exact, but the particles are simulated. Each takes 50 Euler steps: a straight move and a random kick. The chart compares their variance in x at the end with the exact 0.06.\n\nEven perfect particles would miss it by chance, which is sampling noise. The grey band is the room that chance needs. With only 256 particles it is wide, and all looks well.",
      terms: ["Euler steps", "sampling noise"],
      formula: tex`X_{t+h} = X_t + u\,h + \sqrt{\kappa h}\;\xi`,
      symbols: {
        ...symbols("X_t", "h"),
        "X_{t+h}": "its place one step later",
        ...symbols("u", "\\kappa"),
        "\\xi": "a random Gaussian number for each coordinate, of variance 1",
      },
      setup: { ...landed, problem: coarse },
      chart: "samplingNoise",
      controls: ["simulation"],
    },
    {
      text: "Let us use far more particles, with the same steps. What will their variance in x do?",
      terms: ["step error"],
      setup: { ...landed, problem: coarse },
      chart: "samplingNoise",
      controls: ["simulation"],
      question: {
        choices: ["It becomes exact", "It stays within the band", "It leaves the band"],
        answer: 2,
        explanation:
          "Four times the particles halve the band, but the dots settle near 0.07. That is step error: nothing corrects the last kicks, so the cloud lands too wide. More particles only make it visible.",
        reveal: { ...landed, problem: setSimulation({ particles: 16_384 })(coarse) },
      },
    },
    {
      text: "The variance's miss is how far the last dot is off, on a scale where the band ends at 3. Keep that dot in a narrow band.",
      terms: ["variance's miss"],
      formula: tex`\text{miss} = \frac{|\hat V - V|}{V \sqrt{2 / N}}`,
      symbols: { "\\hat V": "the particles' variance in x", V: "the exact one", N: "the number of particles" },
      setup: { ...landed, problem: coarse },
      chart: "samplingNoise",
      sliders: [{ setting: "particles", label: "Particles", min: 64, max: 16_384 }, steps],
      goals: [
        { figure: "particles", above: 4000 },
        { figure: "varianceMiss", below: 3 },
      ],
      hints: [
        "One slider narrows the band, and the other moves the dots toward its middle. Which does which? Make large changes: each number of steps draws new kicks, so the miss also jumps by chance.",
        "Take about 5,000 particles and about 400 steps.",
      ],
      learned:
        "Particles cure sampling noise, and steps cure step error. Neither does the other's job, so four times the particles call for twice the steps.",
    },
  ]),
};
