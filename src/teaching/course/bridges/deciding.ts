/** Lessons 5 and 6: what a particle's position reveals about where it will end and where it started. */

import { PRESETS } from "../../../problem/presets/index.ts";
import { lessonOf } from "../../lesson-versions.ts";
import { cloudWith, sparse, symbols, tex } from "../parts.ts";

const free = sparse(PRESETS["free-bridge"]());
const entrances = { problem: PRESETS["e2-mixture-baseline"](), colourBy: "start", route: false } as const;

export const DECIDING = {
  "look-up": lessonOf("Look-up and commitment", [
    {
      text: "A particle's look-up is the best guess of where it will end: the average end point of all paths through its position. The cross is the look-up of a particle at the probe, and the dashed ellipses show where that particle may land.\n\nDrag the probe, or tap the stage to move it. When both endings are likely, the look-up lies between them, where few particles land.",
      terms: ["look-up"],
      formula: tex`\hat x_T(x) = \mathbb E\,[X_T \mid X_t = x]`,
      symbols: {
        ...symbols("\\hat x_T", "x", "X_t", "X_T"),
        "\\mathbb E": "the average, over the particles that meet the condition after the bar",
      },
      setup: { problem: free, layers: cloudWith(), route: false, time: 0.5, probe: [1.5, 0.5] },
    },
    {
      text: "We will draw every particle's look-up as a ring. At this early time, where is the average of all the rings?",
      setup: { problem: free, layers: cloudWith(), route: false, time: 0.15 },
      question: {
        choices: ["Near the start, with the particles", "Half-way to the target", "At the target's mean already"],
        answer: 2,
        explanation:
          "The look-ups are right on average, so the average of the rings is the target's mean, (3, 0), at every time. Press play: the rings start bunched there, and separate as the particles decide.",
        reveal: { problem: free, layers: cloudWith("lookUp"), route: false, time: 0.15 },
      },
    },
    {
      text: "Stiffness squeezes the cloud onto the guide points. Use it to keep the particles' endings undecided until three quarters of the time have passed.",
      formula: tex`\text{commitment} = 1 - \frac{\mathbb E\, H(\rho)}{H(\pi)}`,
      symbols: {
        H: "entropy: how uncertain a list of chances is",
        "\\rho": "a particle's responsibilities",
        "\\pi": "the endings' weights",
        ...symbols("\\mathbb E"),
      },
      setup: { problem: free, layers: cloudWith("lookUp", "guides"), time: 0.75 },
      controls: ["stiffness"],
      sliders: [
        { setting: "stiffness", label: "Stiffness of intervals 1, 2", min: 0, max: 1000, intervals: [0, 1] },
        { setting: "stiffness", label: "Stiffness of interval 3", min: 0, max: 1000, intervals: [2] },
      ],
      goals: [{ figure: "commitment", time: 0.75, below: 0.15 }],
      hints: [
        "Try each slider alone, and watch the curve on the timeline. At which times does each slider lower the commitment?",
        "Give interval 3 a stiffness of about 300.",
      ],
      learned:
        "High stiffness squeezes all particles to nearly one place, which erases the side that each was on. So positions before the squeeze say nothing about the ending either. A squeeze that ended long ago does little, because the cloud has spread out again since.",
    },
  ]),

  entrances: lessonOf("Many entrances", [
    {
      text: "Particles can start from a mixture too. Its blobs are called entrances, here s1 and s2. Each particle is now coloured by where it began.\n\nEach particle follows the bridge from its own start to the whole target. So the cloud is still a mixture, with one Gaussian for each pair of an entrance and an ending.",
      terms: ["entrances"],
      formula: tex`p_t = \sum_{i,k} w_i\, \pi_k\, \mathcal N(\mu_{ik}, \Sigma_{ik})`,
      symbols: {
        ...symbols("p_t"),
        "i,k": "the numbers of an entrance and an ending",
        w_i: "the weight of entrance i",
        ...symbols("\\pi_k", "\\mathcal N"),
        "\\mu_{ik}": "the mean, at time t, of the particles that go from i to k",
        "\\Sigma_{ik}": "the variance of those particles, as a matrix",
      },
      setup: { ...entrances, layers: cloudWith(), time: 0.02, playing: true },
    },
    {
      text: "The upper entrance is level with the upper ending. What share of its particles reach that ending?",
      terms: ["coupling", "independent"],
      setup: { ...entrances, layers: cloudWith(), time: 0 },
      question: {
        choices: ["Nearly all", "Somewhat more than half", "Exactly half"],
        answer: 2,
        explanation:
          "Each ending receives both colours equally: each of the four bands carries a quarter of the particles. The rule that pairs starts with endings is called the coupling. This coupling is independent: a particle's start says nothing about its ending.",
        reveal: { ...entrances, layers: cloudWith("plan"), time: 1 },
      },
    },
    {
      text: "At t = 0.15 the two colours still lie one above the other, which keeps the cloud's spread large. Make the colours merge sooner.",
      setup: { ...entrances, layers: cloudWith("guides"), time: 0.15, curve: "spread" },
      controls: ["guides", "stiffness"],
      sliders: [
        { setting: "stiffness", label: "Stiffness of intervals 1, 2", min: 0, max: 1000, intervals: [0, 1] },
        { setting: "stiffness", label: "Stiffness of intervals 9, 10", min: 0, max: 1000, intervals: [8, 9] },
      ],
      goals: [{ figure: "spread", time: 0.15, below: 0.48 }],
      hints: [
        "Which guide points are pulling at the time of the goal? The timeline shows their numbers.",
        "Give intervals 1 and 2 a stiffness of about 100.",
      ],
      learned:
        "A stiff interval pulls every particle to the same guide point, so a particle's position no longer shows where it began. The endings get the same shares as before.",
    },
  ]),
};
