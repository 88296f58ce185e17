import { unitVector } from "../../math/linalg/vector.ts";
import { setSimulation } from "../../problem/edits/edit.ts";
import { PRESETS } from "../../problem/presets/index.ts";
import { cloudWith, lessonOf, sparse, tex } from "./parts.ts";

const [free, entrances] = [sparse(PRESETS["free-bridge"]()), PRESETS["e2-mixture-baseline"]()];
const h1 = sparse(PRESETS["h1-release"]());
const trunkPlane = [0, 2].map((axis) => unitVector(16, axis));
const branchPlane = [2, 3].map((axis) => unitVector(16, axis));
const coarse = setSimulation({ steps: 50, particles: 256 })(PRESETS["e1-baseline"]());

export const FURTHER = {
  "look-up": lessonOf("Look-up and commitment", [
    {
      text: "At any moment a particle has a best guess of where it will end: its look-up. Point anywhere on the stage. The cross is the look-up of a particle there, and the dashed ellipses show where it is likely to land.",
      formula: tex`\hat x_T(x) = \mathbb E\,[X_T \mid X_t = x]`,
      setup: { problem: free, layers: cloudWith(), time: 0.5, probe: [1.5, 0.5] },
    },
    {
      text: "We will draw every particle's look-up as a ring. Where is the average of all the rings, this early on?",
      setup: { problem: free, layers: cloudWith(), time: 0.15 },
      question: {
        choices: ["Near the start, with the particles", "Half-way to the target", "At the target's mean already"],
        answer: 2,
        explanation:
          "A fair forecast is right on average at every time. So the rings start at the target's mean, and split between the endings well before the particles get there.",
        reveal: { problem: free, layers: cloudWith("lookUp"), time: 0.15, playing: true },
      },
    },
    {
      text: "Commitment is the information that a position gives about the ending. Keep the particles undecided for three quarters of the way.",
      formula: tex`1 - \mathbb E\, H(\rho(X_t)) \,/\, H(\pi)`,
      setup: { problem: free, layers: cloudWith("lookUp", "guides"), time: 0.75 },
      controls: ["stiffness"],
      goals: [{ figure: "commitment", time: 0.75, below: 0.15 }],
      hint: "A squeezed cloud forgets which side it was on. Give interval 3 a stiffness across of a few hundred.",
    },
  ]),

  entrances: lessonOf("Many entrances", [
    {
      text: "Particles can start from a mixture, a weighted sum of Gaussians, too. Each one follows the bridge from its own start to the whole target, so the cloud is still a Gaussian mixture, with one component per pair of entrance and ending.",
      formula: tex`p_t = \sum_{i,k} w_i\, \pi_k\, \mathcal N(\mu_{ik}, \Sigma_{ik})`,
      setup: { problem: entrances, layers: cloudWith(), time: 0.02, playing: true },
    },
    {
      text: "The upper entrance is level with the upper ending. What share of its particles end there?",
      setup: { problem: entrances, layers: cloudWith(), time: 0 },
      question: {
        choices: ["Nearly all", "Somewhat more than half", "Exactly half"],
        answer: 2,
        explanation:
          "Start and end are independent here, which is why both entrances begin undecided and the trails cross. The two-marginal Schrödinger bridge also chooses who goes where. It would favour the nearer ending, but no formula like ours gives it.",
        reveal: { problem: entrances, layers: cloudWith("trails"), playing: true },
      },
    },
    {
      text: "Merge the two streams quickly. Spread is the cloud's root-mean-square distance from its own mean.",
      setup: { problem: entrances, layers: cloudWith("guides"), time: 0.15, curve: "spread" },
      controls: ["guides", "stiffness"],
      goals: [{ figure: "spread", time: 0.15, below: 0.48 }],
      hint: "The streams lie apart vertically. Press Edit all, and raise the stiffness across to about 100.",
    },
  ]),

  release: lessonOf("Releasing branches in high dimension", [
    {
      text: "This cloud lives in 16 dimensions, and you see its exact shadow on two. Its coordinates come in three blocks: it travels along the trunk, splits four ways in the branch block, and each branch splits in two in the local block. Colours use all the coordinates, so neighbours here can differ.",
      setup: { problem: h1, layers: cloudWith(), playing: true, axes: trunkPlane },
    },
    {
      text: "Now you look along the trunk, at the two branch coordinates. They are held stiffly for the first half, and then released. The branching time is when their variance reaches half of its final value. Suppose we doubled the dimension by adding local coordinates. What would happen to that time?",
      formula: tex`\operatorname{tr}\operatorname{Cov}_{\text{branch}} X_t = \tfrac12 \operatorname{tr}\operatorname{Cov}_{\text{branch}} X_T`,
      setup: { problem: h1, layers: cloudWith(), time: 0.3, axes: branchPlane },
      question: {
        choices: ["It would come earlier", "Nothing", "It would come later"],
        answer: 1,
        explanation:
          "This stiffness ties no coordinate to another, so each variance follows its own equation. The branching time is 0.488 here, and would be in 32 dimensions. That is just before the release, because the control looks ahead.",
        reveal: { problem: h1, layers: cloudWith(), time: 0.85, tab: "figures", axes: branchPlane },
      },
    },
    {
      text: "Delay the branching. Under Stiffness by block, each block has one value before the release and one after.",
      setup: { problem: h1, layers: cloudWith(), time: 0.75, axes: branchPlane },
      controls: ["stiffness"],
      goals: [{ figure: "branchingTime", block: "branch", above: 0.75 }],
      hint: "Slide the release later and stiffen the branch block before it, or keep that block near 20 after it.",
    },
  ]),

  "step-error": lessonOf("Step error against sampling noise", [
    {
      text: "The density is exact, but the particles are simulated, in only 50 Euler steps, each a straight move and a random kick. The table holds their averages against the exact ones. With so few particles the noise band is wide, and all looks well.",
      formula: tex`X \leftarrow X + u\,h + \sqrt{\kappa h}\;\xi`,
      setup: { problem: coarse, layers: cloudWith(), time: 1, tab: "trust" },
      controls: ["simulation"],
    },
    {
      text: "Let us use far more particles, with the same steps. What will the table say about the variance in x?",
      setup: { problem: coarse, layers: cloudWith(), time: 1, tab: "trust" },
      controls: ["simulation"],
      question: {
        choices: ["It becomes exact", "It stays within the band", "It leaves the band"],
        answer: 2,
        explanation:
          "With N particles the noise shrinks like 1/√N, but the step error does not shrink at all: the last kick is never corrected, so the cloud lands too wide. More particles only make that visible.",
        reveal: { problem: setSimulation({ particles: 16_384 })(coarse), layers: cloudWith(), time: 1, tab: "trust" },
      },
    },
    {
      text: "Step blur is the variance of the last kick, as a share of the target's smallest variance. Bring it down on a budget of steps.",
      formula: tex`\kappa h \,/\, \lambda_{\min}(\Sigma)`,
      setup: { problem: coarse, layers: cloudWith(), time: 1, tab: "trust" },
      controls: ["simulation"],
      goals: [
        { figure: "stepBlur", below: 0.12 },
        { figure: "steps", below: 250 },
      ],
      hint: "Euler needs 170 steps or more. The exact sampler has no step error at all.",
    },
  ]),
};
