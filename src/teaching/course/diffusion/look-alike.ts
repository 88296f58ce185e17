/**
 * Lessons 9 to 12 as they were in editions 1 and 2 of the course, kept for the links and hand-ins of those editions.
 * Their diffusion starts from pure noise and drifts inward. It only looks like the reverse of noising, because true
 * noising still leaves 0.7% of the data at t = 0.
 */

import type { Problem } from "../../../problem/problem.ts";
import { round } from "../../../problem/presets/build.ts";
import { convertLesson } from "../../lesson-problems.ts";
import { lessonOf } from "../../lesson-versions.ts";
import type { Lesson, Step } from "../../lesson.ts";
import { cloudWith, symbols, tex } from "../parts.ts";
import { FLOWS } from "./flows.ts";
import { NOISING } from "./noising.ts";
import { diffusionTo, NOISE, SQUARE, THREE_BLOBS } from "./scenes.ts";

function lookAlikeOf(problem: Problem): Problem {
  const { breaks, intervals } = problem.protocol;
  const inward = intervals.map((interval) => ({ ...interval, sigma: round(-interval.kappa / 2) }));
  return { ...problem, source: NOISE, protocol: { breaks, intervals: inward } };
}

function earlier(lesson: Lesson, changes: Record<number, Partial<Step>> = {}): Lesson {
  return convertLesson({ ...lesson, steps: lesson.steps.map((step, n) => ({ ...step, ...changes[n] })) }, lookAlikeOf);
}

const diffusion = { problem: diffusionTo(THREE_BLOBS), layers: cloudWith(), route: false, camera: SQUARE };

const earlierScore = lessonOf("The score, and the control", [
  {
    text: "The arrows show the score of the noised data, which is what a diffusion model's network learns. Here the score is exact. It points uphill, toward higher density.\n\nThe control that reverses the noising is computed from the score, but differs from it. Drag the probe to compare the two. The probe multiplies the score by the noise rate, so that both arrows are velocities.",
    formula: tex`\begin{gathered} u(x) \approx \kappa\, \big(\nabla \log p_t(x) + x\big) \\ dX_t \approx \kappa\, \big(\tfrac12 X_t + \nabla \log p_t\big)\,dt + \sqrt{\kappa}\;dW \end{gathered}`,
    symbols: {
      ...symbols("u", "x", "\\kappa", "\\nabla", "p_t"),
      ...symbols("X_t"),
      dX_t: "the particle's move in the time dt. Textbooks call this line the reverse-time equation",
      ...symbols("dt", "dW"),
      "\\approx": "equal, except for the small part of the data that noising leaves at t = 0",
    },
    setup: { ...diffusion, layers: cloudWith("score"), time: 0.6, probe: [1, 1] },
  },
  {
    text: "Early on, the cloud is almost pure noise, and its score points firmly at the origin. Kicks and drift together keep pure noise just as it is. What must the control do?",
    setup: { ...diffusion, layers: cloudWith("score"), time: 0.1 },
    question: {
      choices: ["It points inward, like the score", "It points outward, to the data", "It is almost zero"],
      answer: 2,
      explanation:
        "At the probe the control is under 1% of the noise rate times the score, too short to draw. The cloud hardly needs to change yet. The control is the noise rate times the difference between the cloud's score and the score of pure noise. Textbooks write the same motion as an outward drift plus the whole score.",
      reveal: { ...diffusion, time: 0.1, probe: [1.5, 1] },
    },
  },
  {
    text: "Now do the opposite: find a place where the score is almost zero, yet the control is strong. Drag the probe, or tap the stage.",
    setup: { ...diffusion, layers: cloudWith("score"), time: 0.8, probe: [1.2, 1.2] },
    goals: [
      { figure: "scoreLength", time: 0.8, below: 1 },
      { figure: "controlLength", time: 0.8, above: 4 },
    ],
    hints: [
      "Where is a landscape flat? At which of those places must the particles keep moving?",
      "Put the probe on the peak of a blob, a little inside its letter.",
    ],
    learned:
      "On a peak the score is zero. But the peak itself must still travel out to the data, against the drift, and the control carries it there. The score describes the cloud, and the control moves the cloud.",
  },
]);

export const LOOK_ALIKE: Partial<Record<string, Lesson>> = {
  noising: earlier(NOISING.noising, {
    1: {
      text: "Now the animation runs forwards, from pure noise to the data. This is called sampling, and it passes through the same clouds in reverse.\n\nThe kicks continue, and so does the shrinking toward the origin, which is called the drift. To undo both, the particles must be steered. A diffusion model trains a network to steer them. Here the model is a bridge whose target is the data, so the steering is known exactly. Most courses count time the other way, with the data at 0: see Notation.",
      formula: tex`dX_t = \big(-\tfrac12 \kappa X_t + u\big)\,dt + \sqrt{\kappa}\;dW`,
    },
  }),
  score: earlier(earlierScore),
  denoiser: earlier(NOISING.denoiser),
  "ode-sde": earlier(FLOWS["ode-sde"], {
    0: {
      formula: tex`\begin{gathered} dX_t = \big(v + \tfrac12 \gamma \kappa\, \nabla \log p_t\big)\,dt + \sqrt{\gamma \kappa}\;dW \\ v = -\tfrac12 \kappa X_t + u - \tfrac12 \kappa\, \nabla \log p_t \end{gathered}`,
    },
  }),
};
