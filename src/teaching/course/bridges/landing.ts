/** Lessons 1 and 2: what a bridge is. */

import { equalComponents, evenProtocol, problemOf } from "../../../problem/presets/build.ts";
import { PRESETS } from "../../../problem/presets/index.ts";
import type { Problem } from "../../../problem/problem.ts";
import { lessonOf } from "../../lesson-versions.ts";
import { cloudWith, symbols, tex } from "../parts.ts";

const endingIn = (variance: number): Problem =>
  problemOf({
    name: "Brownian motion",
    protocol: evenProtocol(1, () => ({ nu: [0] })),
    source: { kind: "point", position: [0] },
    target: { components: equalComponents([[0]], [[variance]]) },
  });

const onLine = {
  layers: cloudWith("trails"),
  curve: "spread",
  camera: { centre: [0.5, 0], span: [1.16, 5.8] },
} as const;
const untargeted = { ...onLine, layers: ["density", "particles", "trails"], problem: endingIn(1) } as const;
const free = PRESETS["free-bridge"]();

export const LANDING = {
  brownian: lessonOf("Brownian motion, and pinning its end", [
    {
      text: "Each wiggly line is the path of one particle. The time t runs from 0 on the left to 1 on the right. A path is a sum of tiny random kicks, called the noise, and nothing steers it. This is Brownian motion.\n\nAll the particles together are the cloud. The shading and contour lines show the cloud's density: how crowded each place is. The cloud's variance, the mean squared distance from its centre, equals the time t. The square root of the variance is the spread, which is plotted on the timeline.",
      terms: ["noise", "Brownian motion", "cloud", "density", "variance", "spread"],
      formula: tex`dX_t = dW, \qquad X_t \sim \mathcal N(0,\, t)`,
      symbols: {
        ...symbols("t", "X_t"),
        dX_t: "the particle's move in a very short time dt",
        ...symbols("dW", "\\mathcal N"),
      },
      setup: { ...untargeted, playing: true },
    },
    {
      text: "Now we will fix where the cloud must end, which is called its target. Every path must come back to almost exactly 0. When will the cloud be widest?",
      terms: ["target", "control", "bridge"],
      setup: { ...untargeted, time: 0.2 },
      question: {
        choices: ["Early on", "Half-way", "Just before the end"],
        answer: 1,
        explanation:
          "With both ends fixed, the variance is t(1 − t), which peaks half-way at 0.25. A steering velocity, called the control, starts to pull the paths back long before the end. A cloud that is steered onto a target is called a bridge.",
        reveal: { ...onLine, problem: endingIn(0.005), playing: true },
      },
    },
    {
      text: "The control effort is the total cost of steering. Make the cloud narrow at half-time, but keep the effort low.",
      terms: ["control effort"],
      formula: tex`\text{effort} = \tfrac12\,(\Sigma - 1 - \log \Sigma)`,
      symbols: { "\\Sigma": "the target's variance" },
      setup: { ...onLine, problem: endingIn(1), time: 0.5 },
      controls: ["target"],
      sliders: [{ setting: "variance", label: "Target's variance", min: 0.001, max: 4 }],
      goals: [
        { figure: "spread", time: 0.5, below: 0.55 },
        { figure: "controlEffort", below: 2 },
      ],
      hints: [
        "Move the slider slowly to the left and watch both goals. One number soon stops improving, while the other keeps getting worse.",
        "A variance of about 0.1 meets both goals.",
      ],
      learned:
        "A narrower target narrows the whole bridge, but never below a spread of 0.5 at half-time. The control effort, however, grows without limit as the target shrinks to a point.",
    },
  ]),

  mixture: lessonOf("Two endings: control and score", [
    {
      text: "The particles now move in a plane. The target is a mixture: a sum of Gaussians, or bell-shaped blobs. Each blob is called an ending, and its weight is the share of particles that must land there. An ending's label compares its weight with the share already sure to land there. A mean path shows those particles' average route.\n\nA particle is not told where it will end. It is steered toward both endings, in proportion to its chance of landing on each. These chances are called its responsibilities, and they set its colour.",
      terms: ["mixture", "Gaussians", "ending", "weight", "mean path", "responsibilities"],
      formula: tex`u(x) = \sum_k \rho_k(x)\, u_k(x)`,
      symbols: {
        ...symbols("x", "u"),
        k: "the number of an ending",
        ...symbols("\\rho_k"),
        u_k: "the control that a particle would get if it were sure to land on ending k",
      },
      setup: { problem: free, layers: cloudWith(), curve: "spread", playing: true },
    },
    {
      text: "The arrows show the score: the slope of the density's logarithm. The score points toward higher density, so it is zero at the very middle of this cloud. What is the control there?",
      terms: ["score", "probe"],
      setup: { problem: free, layers: cloudWith("score"), route: false, curve: "spread", time: 0.5 },
      question: {
        choices: ["Also zero", "It points toward the target", "It points back to the start"],
        answer: 1,
        explanation:
          "The score describes where the cloud is now, and the control says where it must go. The small ring is a probe, which measures at one place. There the control is (3, 0): just fast enough to reach the cross, where particles from that place end on average.",
        reveal: {
          problem: free,
          layers: cloudWith("control"),
          route: false,
          curve: "spread",
          time: 0.5,
          probe: [1.5, 0],
        },
      },
    },
    {
      text: "Commitment is how well a particle's position predicts its ending, from 0 (not at all) to 1 (perfectly). Use the slider, or drag endings a and b, so that most endings are decided by half-time.",
      terms: ["Commitment"],
      setup: { problem: free, layers: cloudWith("map"), time: 0.5, camera: { centre: [1.7, 0.2], span: [5, 5] } },
      controls: ["target"],
      sliders: [{ setting: "separation", label: "Distance from a to b", min: 0.2, max: 4 }],
      goals: [{ figure: "commitment", time: 0.5, above: 0.5 }],
      hints: [
        "Look at where the dark, undecided particles lie. Why could they still reach either ending?",
        "Move the endings until they are about 3 apart.",
      ],
      learned:
        "A particle's ending is decided once the groups heading for the two endings stop overlapping. The farther apart the endings are, the sooner this happens.",
    },
  ]),
};
