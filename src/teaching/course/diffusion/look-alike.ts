/**
 * Lessons 9 to 12 as editions 1 and 2 have them, for the links and hand-ins of those editions. Their diffusion starts from
 * pure noise and drifts inward, which differs from true noising by the 0.7% of the data that noising leaves at the start.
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
    text: "The arrows are the score of the noised data, which is what a diffusion model's network learns. Here it is exact. It points uphill, toward the nearest crowd.\n\nThe control that reverses the noising is made from it, but is another arrow. Drag the probe to compare the two. There the score is drawn times the noise rate, so that both are velocities.",
    formula: tex`\begin{gathered} u(x) \approx \kappa\, \big(\nabla \log p_t(x) + x\big) \\ dX_t \approx \kappa\, \big(\tfrac12 X_t + \nabla \log p_t\big)\,dt + \sqrt{\kappa}\;dW \end{gathered}`,
    symbols: {
      ...symbols("u", "x", "\\kappa", "\\nabla", "p_t"),
      ...symbols("X_t"),
      dX_t: "its move. This line is the reverse equation of the textbooks",
      ...symbols("dt", "dW"),
      "\\approx": "equal, but for the trace of the data that noising leaves at t = 0",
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
        "At the probe it is under 1% of the noise rate times the score, too short to draw. The cloud need hardly change yet. The control is the noise rate times what the cloud's score adds to that of pure noise. Textbooks write the same sum as an outward drift plus the whole score.",
      reveal: { ...diffusion, time: 0.1, probe: [1.5, 1] },
    },
  },
  {
    text: "Now the other way round: find a place where the score almost vanishes, yet the control is strong. Drag the probe, or tap the stage.",
    setup: { ...diffusion, layers: cloudWith("score"), time: 0.8, probe: [1.2, 1.2] },
    goals: [
      { figure: "scoreLength", time: 0.8, below: 1 },
      { figure: "controlLength", time: 0.8, above: 4 },
    ],
    hints: [
      "Where is a landscape level? Of those places, at which must the particles keep moving?",
      "Put the probe on the peak of a blob, a little inside its letter.",
    ],
    learned:
      "On a peak the score is zero. But the peak itself must still travel out to the data, against the drift, and the control does that. The score describes the cloud, and the control moves it.",
  },
]);

export const LOOK_ALIKE: Partial<Record<string, Lesson>> = {
  noising: earlier(NOISING.noising, {
    1: {
      text: "Now the film runs forwards. This is sampling: the same clouds in reverse, from pure noise to the data.\n\nThe kicks go on, and so does the shrinking toward the origin, which is called the drift. To undo both, the particles must be steered. A diffusion model trains a network to do that. Here it is a bridge whose target is the data, so the steering is known exactly. Most courses count time the other way, with the data at 0: see Notation.",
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
