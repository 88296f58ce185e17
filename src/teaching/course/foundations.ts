import { diagonalRows, range, scaledIdentityRows } from "../../math/linalg/vector.ts";
import { alignStiffness } from "../../problem/edits/corridor.ts";
import { changeIntervals } from "../../problem/edits/intervals.ts";
import { equalComponents, evenProtocol, problemOf } from "../../problem/presets/build.ts";
import { PRESETS } from "../../problem/presets/index.ts";
import type { Problem } from "../../problem/problem.ts";
import { cloudWith, lessonOf, sparse, tex } from "./parts.ts";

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
const [free, e1] = [PRESETS["free-bridge"](), PRESETS["e1-baseline"]()];
const withCorridor = cloudWith("guides", "corridor");
const draggedDown = changeIntervals(range(8), ({ nu }) => ({ nu: [nu[0], -1], beta: scaledIdentityRows(2, 60) }))(e1);
const grooved = (across: number): Problem =>
  alignStiffness(changeIntervals(range(10), () => ({ beta: diagonalRows([0.2, across]) }))(sparse(e1)));
const aligned = grooved(15);

export const FOUNDATIONS = {
  brownian: lessonOf("Brownian motion, and pinning its end", [
    {
      text: "Time runs to the right. Each path is a sum of tiny random kicks, and nothing steers it. The variance of the cloud equals the time, so its width grows like a square root.",
      formula: tex`dX = dW, \qquad X_t \sim \mathcal N(0,\, t)`,
      setup: { ...onLine, problem: endingIn(1), playing: true },
    },
    {
      text: "Now we will demand that every path comes back to almost exactly 0 at the end. When will the cloud be widest?",
      setup: { ...onLine, problem: endingIn(1), time: 0.2 },
      question: {
        choices: ["Early on", "Half-way", "Just before the end"],
        answer: 1,
        explanation:
          "Pinned at both ends, the variance is t(1 − t), which peaks half-way at 0.25. A gentle pull, the control, starts long before the end. This is a bridge.",
        reveal: { ...onLine, problem: endingIn(0.005), playing: true },
      },
    },
    {
      text: "A tighter ending narrows the whole cloud, but steering costs effort. Slide the target's variance until both goals hold. Spread is the cloud's standard deviation.",
      formula: tex`\text{effort} = \tfrac12\,(\Sigma - 1 - \log \Sigma)`,
      setup: { ...onLine, problem: endingIn(1), time: 0.5 },
      controls: ["target"],
      goals: [
        { figure: "spread", time: 0.5, below: 0.55 },
        { figure: "controlEffort", below: 2 },
      ],
      hint: "Set the variance to about 0.1. Far less than that costs too much effort.",
    },
  ]),

  mixture: lessonOf("Landing on a mixture: control against score", [
    {
      text: "The target now has two endings. A particle is not told which one is its own: it is steered toward both, in proportion to how likely each has become. Its colour shows those chances, the responsibilities.",
      formula: tex`u(x) = \sum_k \rho_k(x)\, u_k(x)`,
      setup: { problem: free, layers: cloudWith(), playing: true },
    },
    {
      text: "The score points toward higher density, so at the very middle of this cloud it is zero. What is the control there?",
      setup: { problem: free, layers: cloudWith("score"), time: 0.5 },
      question: {
        choices: ["Also zero", "It points toward the target", "It points back to the start"],
        answer: 1,
        explanation:
          "The score describes where the cloud is; the control says where it must go. In the middle it is (3, 0), the velocity that arrives just in time.",
        reveal: { problem: free, layers: cloudWith("control"), time: 0.5, probe: [1.5, 0] },
      },
    },
    {
      text: "Commitment tells how much a particle's position reveals about its ending, from 0 to 1. Move the endings so that the cloud has largely decided by half-time.",
      setup: { problem: free, layers: cloudWith("map"), time: 0.5 },
      controls: ["target"],
      goals: [{ figure: "commitment", time: 0.5, above: 0.5 }],
      hint: "Drag the lettered squares farther apart. Zoom out if you need room.",
    },
  ]),

  guides: lessonOf("Guides change the path, never the ending", [
    {
      text: "Time is cut into intervals, and each has a guide point. Straying from it is costly, by an amount that the stiffness sets. Together these settings are the protocol. Drag a numbered point and watch the cloud lean toward it.",
      formula: tex`\min\; \mathbb E \int \tfrac{\|u\|^2}{2\kappa} + \tfrac12 (X-\nu)^{\mathsf T}\beta\,(X-\nu)\; dt`,
      setup: { problem: e1, layers: cloudWith("guides"), time: 0.5 },
      controls: ["guides"],
    },
    {
      text: "We have dragged most guides far down, to the side of ending b, and made them stiff. What share of the particles will still reach ending a?",
      setup: { problem: draggedDown, layers: cloudWith("guides"), time: 0.5 },
      question: {
        choices: ["Almost none", "About a quarter", "Exactly half, as before"],
        answer: 2,
        explanation:
          "The target is a constraint, not a wish. The control makes up for whatever the guides did, so the protocol changes the route and the effort, but never the landing.",
        reveal: { problem: draggedDown, layers: cloudWith("guides"), playing: true },
      },
    },
    {
      text: "The outlined corridor is the route that we want, and its loss is the share of the cloud that misses it. Keep the cloud in it without spending too much effort. Besides the guides, you may now slide their stiffness.",
      setup: { problem: e1, layers: withCorridor, time: 0.5, curve: "overlap" },
      controls: ["guides", "stiffness"],
      goals: [
        { figure: "corridorLoss", below: 0.55 },
        { figure: "controlEffort", below: 9 },
      ],
      hint: "Press Edit all, and raise only the stiffness across, to about 60.",
    },
  ]),

  anisotropy: lessonOf("Anisotropy, and why learned guides overshoot", [
    {
      text: "Stiffness can be anisotropic: different in each direction. It is a matrix, drawn as an ellipse. Here each is slack along the corridor and stiff across it, like a groove: particles slide freely, but are held sideways. Turn and stretch one by its handles.",
      formula: tex`\beta = Q \begin{pmatrix} \beta_\parallel & 0 \\ 0 & \beta_\perp \end{pmatrix} Q^{\mathsf T}`,
      setup: { problem: aligned, layers: withCorridor, time: 0.45 },
      controls: ["stiffness"],
    },
    {
      text: "An optimiser may now move each guide sideways and stiffen it, to keep the cloud in the corridor. Where will it put the guides at the top of the bend?",
      setup: { problem: aligned, layers: withCorridor, time: 0.5 },
      question: {
        choices: ["On the midline", "Inside the bend", "Outside the bend"],
        answer: 2,
        explanation:
          "The cloud saves effort by cutting the corner, so its mean always lags inside the guides. To put the mean on the midline, the guides must overshoot it, here by 0.55.",
        reveal: { problem: sparse(PRESETS["e1-learned"]()), layers: [...(withCorridor ?? []), "ellipses"], time: 0.5 },
      },
    },
    {
      text: "Now use that trick yourself. The grooves are already stiff, so only the guide points are left. Move those at the top of the bend until the cloud runs along the midline.",
      setup: { problem: grooved(60), layers: withCorridor, time: 0.5, curve: "overlap" },
      controls: ["guides"],
      goals: [{ figure: "corridorLoss", below: 0.455 }],
      hint: "Lift guides 5 and 6 to a height of about 1.6.",
    },
  ]),
};
