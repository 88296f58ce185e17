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
/** The four branches lie at the corners of a square. These axes project them to evenly spaced heights. */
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
      text: "This cloud lives in 16 dimensions, and you see its exact shadow on a plane. Its coordinates form three groups, called blocks. The cloud travels to the right in the trunk block, and splits four ways in the branch block. The vertical axis is a mix of the branch block's coordinates.\n\nEach branch then has two endings. They differ only in the local block, which this view hides, so they appear on top of each other.",
      terms: ["blocks", "trunk", "branch block", "local block"],
      setup: { ...tree, problem: h1, playing: true },
    },
    {
      text: "The branch block has a hold: a stiffness of 6, until its release at t = 0.5. Its branching time, when it reaches half of its final variance, is 0.49. The cloud widens then, but separate blobs appear later. What if we release the block at 0.25?",
      terms: ["hold", "release", "branching time"],
      formula: tex`V(t) = \tfrac12\, V(1)`,
      symbols: { t: "the branching time", V: "the cloud's variance, summed over the block's coordinates" },
      setup: { ...tree, problem: h1, time: 0.49 },
      chart: "blockVariance",
      question: {
        choices: ["It branches just before 0.25", "It branches well after 0.25", "It still branches at 0.49"],
        answer: 1,
        explanation:
          "It branches at 0.38. A release only lets the variance grow faster, and growing takes time: even released at 0.08, it would branch at 0.36. The first branching time, 0.49, was close to the release only by coincidence.",
        reveal: { ...tree, problem: moveRelease(3)(h1), time: 0.38 },
      },
    },
    {
      text: "Delay the branching. Choose when the branch block is released, and how stiff its hold is until then.",
      setup: { ...tree, problem: h1, time: 0.75 },
      chart: "blockVariance",
      controls: ["stiffness"],
      sliders: [
        { setting: "release", label: "Release time", min: 0.08, max: 0.92 },
        { setting: "hold", label: "Hold", min: 2, max: 100, block: "branch" },
      ],
      goals: [{ figure: "branchingTime", block: "branch", above: 0.75 }],
      hints: [
        "Make the release late, and watch the chart. Does the curve cross the dashed line before the release, or after it?",
        "You need both: a release at about 0.75, and a hold of about 30.",
      ],
      learned:
        "A weak hold lets the block branch before its release. A stiff hold keeps the variance low, so the release decides when it branches. The other blocks have no effect: in 32 dimensions the times are the same.",
    },
  ]),

  "step-error": lessonOf("Step error against sampling noise", [
    {
      text: "The density is exact, but the particles are simulated. Each takes 50 Euler steps, and a step is a straight move plus a random kick. The chart compares the particles' final variance in x with the exact 0.06.\n\nEven a perfect simulation would be a little off by chance. This is sampling noise, and the grey band shows how large it can be. With only 256 particles the band is wide, so nothing looks wrong.",
      terms: ["Euler steps", "sampling noise"],
      formula: tex`X_{t+h} = X_t + u\,h + \sqrt{\kappa h}\;\xi`,
      symbols: {
        ...symbols("X_t", "h"),
        "X_{t+h}": "the particle's position one step later",
        ...symbols("u", "\\kappa"),
        "\\xi": "a random Gaussian number for each coordinate, of variance 1",
      },
      setup: { ...landed, problem: coarse },
      chart: "samplingNoise",
      controls: ["simulation"],
    },
    {
      text: "Now we use far more particles, with the same steps. What happens to their variance in x?",
      terms: ["step error"],
      setup: { ...landed, problem: coarse },
      chart: "samplingNoise",
      controls: ["simulation"],
      question: {
        choices: ["It becomes exact", "It stays within the band", "It leaves the band"],
        answer: 2,
        explanation:
          "With four times as many particles the band is half as wide, but the dots settle near 0.07. This is step error: nothing corrects the last kicks, so the cloud lands too wide. More particles only make the error visible.",
        reveal: { ...landed, problem: setSimulation({ particles: 16_384 })(coarse) },
      },
    },
    {
      text: "The variance error is how far off the last dot is, scaled so that the band ends at 3. Make the band narrow, and keep that dot inside it.",
      terms: ["variance error"],
      formula: tex`\text{error} = \frac{|\hat V - V|}{V \sqrt{2 / N}}`,
      symbols: { "\\hat V": "the particles' variance in x", V: "the exact variance", N: "the number of particles" },
      setup: { ...landed, problem: coarse },
      chart: "samplingNoise",
      sliders: [{ setting: "particles", label: "Particles", min: 64, max: 16_384 }, steps],
      goals: [
        { figure: "particles", above: 4000 },
        { figure: "varianceMiss", below: 3 },
      ],
      hints: [
        "One slider narrows the band, and the other moves the dots toward its middle. Which does which? Make large changes, because changing the steps draws new random kicks, so the error also jumps by chance.",
        "Take about 5,000 particles and about 400 steps.",
      ],
      learned:
        "More particles reduce only sampling noise, and more steps reduce only step error. To stay in the band, four times as many particles need twice as many steps.",
    },
  ]),
};
