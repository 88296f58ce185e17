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
      text: "Each wiggly line is the path of one particle, and the time t runs from 0 on the left to 1 on the right. A path is a sum of tiny random kicks, the noise, and nothing steers it. This is Brownian motion.\n\nAll the particles together are the cloud. The shading and its contour lines show its density: how crowded each place is. Its variance, the mean squared distance from its own centre, equals the time. The square root of that is its spread, which the timeline draws.",
      terms: ["noise", "Brownian motion", "cloud", "density", "variance", "spread"],
      formula: tex`dX_t = dW, \qquad X_t \sim \mathcal N(0,\, t)`,
      symbols: { ...symbols("t", "X_t"), dX_t: "its move in a very short time dt", ...symbols("dW", "\\mathcal N") },
      setup: { ...untargeted, playing: true },
    },
    {
      text: "Now we will prescribe where the cloud must end: its target. Every path must come back to almost exactly 0. When will the cloud be widest?",
      terms: ["target", "control", "bridge"],
      setup: { ...untargeted, time: 0.2 },
      question: {
        choices: ["Early on", "Half-way", "Just before the end"],
        answer: 1,
        explanation:
          "Pinned at both ends, the variance is t(1 − t), which peaks half-way at 0.25. A steering velocity, the control, draws the paths back long before the end. A cloud that is steered onto a target is a bridge.",
        reveal: { ...onLine, problem: endingIn(0.005), playing: true },
      },
    },
    {
      text: "The control effort is how hard the cloud is steered in all. Make the cloud narrow half-way, yet cheap to steer.",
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
        "Slide slowly to the left and watch both figures. One soon stops improving, and the other never stops getting worse.",
        "A variance of about 0.1 meets both goals.",
      ],
      learned:
        "A narrower target narrows the whole bridge, but never below a spread of 0.5 half-way. The effort has no such bound: it grows without limit as the target shrinks to a point.",
    },
  ]),

  mixture: lessonOf("Two endings: control and score", [
    {
      text: "The particles now move in a plane. The target is a mixture: a sum of Gaussians, or bell-shaped blobs. Each blob is an ending, and its weight is its share of the particles. Its label counts the particles that are already sure to end there, against that weight. A mean path shows their average way.\n\nA particle is not told which ending is its own. It is steered toward both, in proportion to its chance of ending in each. Those chances are its responsibilities, and they give it its colour.",
      terms: ["mixture", "Gaussians", "ending", "weight", "mean path", "responsibilities"],
      formula: tex`u(x) = \sum_k \rho_k(x)\, u_k(x)`,
      symbols: {
        ...symbols("x", "u"),
        k: "the number of an ending",
        ...symbols("\\rho_k"),
        u_k: "the control of a particle that knew it was bound for ending k",
      },
      setup: { problem: free, layers: cloudWith(), curve: "spread", playing: true },
    },
    {
      text: "The arrows are the score: the slope of the density's logarithm. It points toward higher density, so at the very middle of this cloud it is zero. What is the control there?",
      terms: ["score", "probe"],
      setup: { problem: free, layers: cloudWith("score"), route: false, curve: "spread", time: 0.5 },
      question: {
        choices: ["Also zero", "It points toward the target", "It points back to the start"],
        answer: 1,
        explanation:
          "The score tells where the cloud is, and the control where it must go. The small ring is a probe, which reads one place. There the control is (3, 0): the velocity that just reaches the cross, where such particles end on average.",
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
      text: "Commitment is how much a particle's place tells about its ending, from 0 for nothing to 1 for all. Slide, or drag the lettered endings, so that the cloud has largely decided by half-time.",
      terms: ["Commitment"],
      setup: { problem: free, layers: cloudWith("map"), time: 0.5, camera: { centre: [1.7, 0.2], span: [5, 5] } },
      controls: ["target"],
      sliders: [{ setting: "separation", label: "Distance from a to b", min: 0.2, max: 4 }],
      goals: [{ figure: "commitment", time: 0.5, above: 0.5 }],
      hints: [
        "Look at where the dark, undecided particles lie. What makes their places ambiguous?",
        "Move the endings until they are about 3 apart.",
      ],
      learned:
        "A particle has decided once the clouds bound for each ending no longer overlap. Endings that lie farther apart part those clouds sooner.",
    },
  ]),
};
