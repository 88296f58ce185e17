/** Lessons 15 and 16: a finite training set, and a finite number of steps. */

import { setSimulation } from "../../../problem/edits/edit.ts";
import { lessonOf } from "../../lesson-versions.ts";
import type { Slider } from "../../sliders.ts";
import { cloudWith, symbols, tex } from "../parts.ts";
import { flowTo, SQUARE, THREE_BLOBS, TRAINING_SET } from "./scenes.ts";

const trained = {
  problem: flowTo(TRAINING_SET, "A training set"),
  layers: cloudWith(),
  route: false,
  camera: { centre: [0, 0.3], span: [7.2, 7.2] },
};

const flow = flowTo(THREE_BLOBS);
const stepped = { layers: cloudWith("trails"), route: false, camera: SQUARE, time: 1 };
const byEuler = (steps: number): typeof flow => setSimulation({ integrator: "euler", steps })(flow);
const steps: Slider = { setting: "steps", label: "Steps", min: 4, max: 128 };

export const PRACTICE = {
  memorisation: lessonOf("A training set as the target", [
    {
      text: "A real model never sees the data's density. It sees only a training set: some points drawn from that density. Here they are the 32 coloured dots, which lie along a circle.\n\nTraining looks for the best denoiser of just those points. We can skip the training and compute that denoiser exactly, by making each point a very narrow ending. The cloud that you see is steered by this perfect network.",
      terms: ["training set"],
      formula: tex`\hat x_T(x) = \sum_k \rho_k(x)\, y_k`,
      symbols: {
        ...symbols("\\hat x_T", "x"),
        k: "the number of a training point",
        y_k: "training point k",
        "\\rho_k": "the chance that x was noised from training point k",
      },
      setup: { ...trained, time: 0.3 },
    },
    {
      text: "Let the perfect network finish its sampling. What will it make?",
      terms: ["memorisation"],
      setup: { ...trained, time: 0.6 },
      question: {
        choices: ["New points all along the circle", "Only copies of the training points", "Points all over the disc"],
        answer: 1,
        explanation:
          "All 2,048 particles land on the 32 training points. This is called memorisation, and it is what perfect training leads to. A real model makes something new only because it falls short of that perfect result.",
        reveal: { ...trained, time: 1 },
      },
    },
    {
      text: "Smooth the model by widening each point. The held-out fit leaves out one point at a time, and takes the logarithm of the density that the other points give there. Raise the fit toward 0.",
      terms: ["held-out fit"],
      setup: { ...trained, time: 1 },
      sliders: [{ setting: "variance", label: "Variance of each point", min: 0.001, max: 3 }],
      goals: [{ figure: "heldOutFit", above: -3.56 }],
      hints: [
        "A held-out point lies in a gap between training points. How wide must their Gaussians be to cover it, and what is lost if they are much wider?",
        "A variance of about 0.15 is best.",
      ],
      learned:
        "Too little smoothing copies the training set, and too much blurs the circle away. In between, the samples are new but still look like the data. To find the right amount, you must test on points that the model was not built from.",
    },
  ]),

  solvers: lessonOf("Steps against error: Euler and Heun", [
    {
      text: "Sampling follows the ODE in steps, and each step runs the network once. Euler's method moves in a straight line at the current velocity, so it misses every turn by a little.\n\nThe path error is how far a particle lands from where the exact ODE would take it. Move the slider and watch the chart: twice as many steps give half the error.",
      terms: ["Euler's method", "path error"],
      formula: tex`X_{t+h} = X_t + h\, v(X_t)`,
      symbols: { ...symbols("X_t", "h"), "X_{t+h}": "the particle's position one step later", ...symbols("v") },
      setup: { ...stepped, problem: byEuler(4) },
      chart: "pathError",
      sliders: [steps],
    },
    {
      text: "Heun's method tries Euler's step, reads the velocity there too, and then moves at the average of the two velocities. What do twice as many steps do to its error?",
      terms: ["Heun's method", "order"],
      formula: tex`\begin{gathered} \tilde X = X_t + h\, v(X_t) \\ X_{t+h} = X_t + \tfrac h2 \big(v(X_t) + v(\tilde X)\big) \end{gathered}`,
      symbols: {
        ...symbols("X_t", "h", "v"),
        "\\tilde X": "where Euler's step would lead",
        "X_{t+h}": "the particle's position one step later",
      },
      setup: { ...stepped, problem: byEuler(32) },
      chart: "pathError",
      question: {
        choices: ["They halve it too", "They cut it to about a quarter", "They remove it"],
        answer: 1,
        explanation:
          "Averaging cancels the largest part of each step's error. For short steps, the remaining error goes as the square of the step length, so Heun's line on the chart is twice as steep. This power is called the method's order.",
        reveal: { ...stepped, problem: setSimulation({ integrator: "heun", steps: 32 })(flow) },
      },
    },
    {
      text: "Evaluations count how often the network is run: once per step for Euler, twice for Heun. Reach a small error with few evaluations.",
      terms: ["Evaluations"],
      setup: { ...stepped, problem: byEuler(6) },
      chart: "pathError",
      sliders: [{ setting: "integrator", label: "Method" }, steps],
      goals: [
        { figure: "pathError", below: 0.01 },
        { figure: "evaluations", below: 41 },
      ],
      hints: [
        "Try each method, and read the chart. At how many steps does its line reach the error that you need?",
        "Choose Heun, with about 14 steps.",
      ],
      learned:
        "Heun reaches this error in 20 evaluations, where Euler needs over 120. A method of higher order costs more per step, but wins whenever the path is smooth and the error must be small.",
    },
  ]),
};
