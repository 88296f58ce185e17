/** Lessons 17 and 18: the samplers DDIM, DDPM and DPM-Solver, and classifier-free guidance. */

import { setGuidance } from "../../../problem/diffusion.ts";
import { setSimulation } from "../../../problem/edits/edit.ts";
import type { Problem } from "../../../problem/problem.ts";
import { SCHEDULES, setSchedule } from "../../../problem/schedules.ts";
import { lessonOf } from "../../lesson-versions.ts";
import type { Slider } from "../../sliders.ts";
import { cloudWith, symbols, tex } from "../parts.ts";
import { diffusionTo, SQUARE, THREE_BLOBS, TWO_CLASSES } from "./scenes.ts";

/** With more timesteps, a link to a lesson would be too long for a QR code. */
const withCosineSchedule = setSchedule(SCHEDULES.cosine(32));

const byDdim = (steps: number): Problem => setSimulation({ steps })(withCosineSchedule(diffusionTo(THREE_BLOBS)));
const stepped = { layers: cloudWith("trails"), route: false, camera: SQUARE, time: 1 };
const steps: Slider = { setting: "steps", label: "Steps", min: 2, max: 64 };

const twoClasses = setSimulation({ integrator: "dpm-solver", steps: 64 })(
  withCosineSchedule(diffusionTo(TWO_CLASSES, "Cats and dogs")),
);
const guidedAt = (weight: number): Problem => setGuidance({ class: "cat", weight })(twoClasses);
const guided = { layers: cloudWith(), route: false, camera: { centre: [0.5, 0.2], span: [6.2, 4.8] }, time: 1 };
const weight: Slider = { setting: "guidance", label: "Guidance weight", min: 0, max: 10 };

export const SAMPLING = {
  samplers: lessonOf("Few steps: DDIM, DDPM and DPM-Solver", [
    {
      text: "Image models are sampled in a few dozen steps. In each step, the DDIM sampler asks the denoiser for its guess, and splits the point into that guess and the remaining noise. It then adds the two parts up again, with more signal and less noise.\n\nEach corner of a path is one step. Move the slider, and watch the paths become smooth.",
      terms: ["DDIM"],
      formula: tex`x' = \alpha'\, \hat x_T + \frac{s'}{s}\, (x - \alpha\, \hat x_T)`,
      symbols: {
        x: "a noised point",
        "x'": "that point one step later",
        "\\hat x_T": "the denoiser's guess for x",
        "\\alpha": "the signal now",
        "\\alpha'": "the signal one step later",
        s: "the standard deviation of the noise now",
        "s'": "the standard deviation of the noise one step later",
      },
      setup: { ...stepped, problem: byDdim(4) },
      sliders: [steps],
    },
    {
      text: "The denoiser here is perfect. Suppose that DDIM takes a single step, from pure noise to the end. What will it make?",
      setup: { ...stepped, problem: byDdim(1), layers: cloudWith(), time: 0 },
      question: {
        choices: [
          "Good samples, because the denoiser is perfect",
          "Three blobs that are too wide",
          "Almost one point, the mean of the data",
        ],
        answer: 2,
        explanation:
          "The last step always returns the denoiser's guess, and from pure noise the best guess is the mean of the data. So this error comes from too few steps, and no training of the denoiser can remove it. With a few more steps the blobs appear, but they are too narrow.",
        reveal: { ...stepped, problem: byDdim(1), layers: ["density", "particles", "trails"] },
      },
    },
    {
      text: "The DDPM sampler replaces part of the noise with fresh noise in each step. DPM-Solver remembers its previous guess, and extrapolates from the last two guesses. The sample error is how far the samples lie from the blobs. Make it small with few evaluations.",
      terms: ["DDPM", "DPM-Solver", "sample error"],
      setup: { ...stepped, problem: byDdim(6) },
      chart: "sampleError",
      sliders: [{ setting: "sampler", label: "Sampler" }, steps],
      goals: [
        { figure: "sampleError", below: 0.05 },
        { figure: "evaluations", below: 17 },
      ],
      hints: [
        "All three samplers run the denoiser once per step. Which line on the chart reaches the goal first?",
        "Choose DPM-Solver, with about 15 steps.",
      ],
      learned:
        "DPM-Solver reaches this error in 13 evaluations, where DDIM needs 26. Like Heun's method it is of second order, but it needs no extra evaluation, because it reuses the guess from the step before.",
    },
  ]),

  guidance: lessonOf("Classifier-free guidance", [
    {
      text: "These data have two classes, cats and dogs, which overlap. A conditional denoiser is told the class, so it averages over the cats alone. The guidance weight mixes this denoiser with the plain one.\n\nAt weight 0 the class is ignored. At 1 the samples follow the cats' density exactly. Because of the overlap, a perfect classifier still gives them, on average, a chance of 20% of being dogs. Try weights in between.",
      terms: ["classes", "guidance weight"],
      formula: tex`\hat x_T = (1 - w)\, \hat x_{\text{all}} + w\, \hat x_{\text{cat}}`,
      symbols: {
        "\\hat x_T": "the guess that the sampler uses",
        w: "the guidance weight",
        "\\hat x": "a denoiser's guess, from all the data or from the cats alone",
      },
      setup: { ...guided, problem: guidedAt(1) },
      sliders: [{ ...weight, max: 1 }],
    },
    {
      text: "Image models use weights well above 1. Each guess is then pushed past the conditional denoiser's guess, away from the dogs. The samples overshoot: at a weight of 4 their mean is at 1.3, and the cats' mean is at 0.6.\n\nThe push is strongest where a point could be a dog, and fades far from the dogs. So the side of the cloud nearest the dogs moves most, and the cloud narrows.",
      setup: { ...guided, problem: guidedAt(4) },
      sliders: [weight],
    },
    {
      text: "At every time, guidance uses the score of a tilted density: the cats' density, multiplied by a power of the chance of being a cat. The dotted line encloses most of the tilted density at the end. At a weight of 8, where will the samples land?",
      terms: ["tilted density"],
      formula: tex`(1 - w)\, \nabla \log p_t + w\, \nabla \log q_t = \nabla \log \big(p_t^{\,1 - w}\, q_t^{\,w}\big)`,
      symbols: {
        w: "the guidance weight",
        ...symbols("\\nabla"),
        p_t: "the density of all the noised data",
        q_t: "the density of the noised cats",
      },
      setup: { ...guided, problem: guidedAt(8), time: 0 },
      question: {
        choices: ["They fill the dotted line", "They fall short of it", "They go far beyond it"],
        answer: 2,
        explanation:
          "The tilted density has its mean at 1.0, but the samples have their mean at 1.8. Sampling can only undo noising, and noising the final tilted density does not give the earlier tilted densities. Early on, every point could be a dog, so guidance pushes every point.",
        reveal: { ...guided, problem: guidedAt(8) },
      },
    },
    {
      text: "The share in the class is the average chance, according to a perfect classifier, that a sample is a cat. Raise it, but keep the overshoot (the distance from the cats' mean) small. You can start the guidance later; until then its weight is 1.",
      terms: ["share in the class"],
      setup: { ...guided, problem: guidedAt(1) },
      sliders: [weight, { setting: "guidanceFrom", label: "Guidance begins at", min: 0, max: 0.9 }],
      goals: [
        { figure: "classShare", above: 0.975 },
        { figure: "overshoot", below: 0.5 },
      ],
      hints: [
        "Early guidance moves the whole cloud. When does guidance move mainly the points that could still be dogs?",
        "Set the weight to about 6, and begin at about 0.5.",
      ],
      learned:
        "Guidance gives samples that clearly belong to their class, but that are less typical of the class as a whole. Switching guidance off at the noisiest times reduces this distortion.",
    },
  ]),
};
