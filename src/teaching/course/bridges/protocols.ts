/** Lessons 3 and 4: shaping the cloud's route to the target. */

import { diagonalRows, range, scaledIdentityRows } from "../../../math/linalg/vector.ts";
import { alignStiffness } from "../../../problem/edits/corridor.ts";
import { changeIntervals } from "../../../problem/edits/intervals.ts";
import { PRESETS } from "../../../problem/presets/index.ts";
import type { Problem } from "../../../problem/problem.ts";
import { lessonOf } from "../../lesson-versions.ts";
import type { Slider } from "../../sliders.ts";
import { cloudWith, sparse, symbols, tex } from "../parts.ts";

const e1 = PRESETS["e1-baseline"]();
const draggedDown = changeIntervals(range(8), ({ nu }) => ({ nu: [nu[0], -1], beta: scaledIdentityRows(2, 60) }))(e1);
const grooved = (across: number): Problem =>
  alignStiffness(changeIntervals(range(10), () => ({ beta: diagonalRows([0.2, across]) }))(sparse(e1)));

const inCorridor = {
  layers: cloudWith("guides", "corridor", "mean"),
  route: false,
  time: 0.5,
  curve: "spread",
  camera: { centre: [1.8, 0.45], span: [4.5, 3.7] },
} as const;
const across: Slider = { setting: "stiffnessAcross", label: "Stiffness across the corridor", min: 0, max: 500 };

export const PROTOCOLS = {
  guides: lessonOf("Guide points and stiffness", [
    {
      text: "Time is cut into intervals, which are numbered on the timeline. Each interval has a guide point, which pulls the cloud during that interval, and a stiffness, which is the strength of the pull. Together these settings are the protocol.\n\nThe pull is weak at first. Raise the stiffness, then drag a numbered guide point and watch the cloud follow it.",
      terms: ["intervals", "guide point", "stiffness", "protocol"],
      formula: tex`\min_u\; \mathbb E \int \tfrac{\|u\|^2}{2\kappa} + \tfrac{\beta}{2} \|X_t-\nu\|^2\; dt`,
      symbols: {
        ...symbols("u", "\\mathbb E", "\\kappa", "\\beta", "X_t"),
        "\\nu": "the guide point",
        ...symbols("dt"),
      },
      setup: { problem: e1, layers: cloudWith("guides"), time: 0.5 },
      controls: ["guides"],
      sliders: [{ setting: "stiffness", label: "Stiffness of all intervals", min: 0, max: 1000 }],
    },
    {
      text: "We have dragged most guide points far down, toward ending b, and raised their stiffness. What share of the particles will still reach ending a?",
      setup: { problem: draggedDown, layers: ["density", "particles", "guides", "target"], route: false, time: 0.5 },
      question: {
        choices: ["Almost none", "About a quarter", "Exactly half, as before"],
        answer: 2,
        explanation:
          "The cloud always lands on the target, because the control makes up for whatever the guide points did. A protocol changes the route and the effort, but never where the cloud lands.",
        reveal: { problem: draggedDown, layers: cloudWith("guides"), time: 1 },
      },
    },
    {
      text: "The outlined band is a corridor: the route that we want the cloud to take. The corridor loss grows from 0 toward 1 as particles stray from the dashed midline. The dark line is the cloud's mean. Lower the loss without too much control effort.",
      terms: ["corridor", "corridor loss", "midline"],
      formula: tex`\text{loss} = 1 - \mathbb E\, \exp\!\big(-\tfrac12 (x_\parallel^2 + x_\perp^2)\big)`,
      symbols: {
        "\\mathbb E": "the average over all particles, and over the intervals in which the corridor counts",
        "x_\\parallel":
          "how far a particle is ahead of where it should be on the midline at that time, in units of 0.8",
        "x_\\perp": "how far the particle is to the side of the midline, in units of half the band's width",
      },
      setup: { ...inCorridor, problem: e1 },
      controls: ["guides", "stiffness"],
      sliders: [across],
      goals: [
        { figure: "corridorLoss", below: 0.55 },
        { figure: "controlEffort", below: 9 },
      ],
      hints: [
        "The guide points already stand on the midline. So why does the cloud not follow them?",
        "Their pull is too weak. A stiffness of about 50 across the corridor meets both goals.",
      ],
      learned:
        "Stiffness narrows the cloud and pulls its mean toward the guide points, but costs effort. The loss grows with distance from the midline: a particle on the band's edge is still inside, but adds 0.39.",
    },
  ]),

  anisotropy: lessonOf("Stiffness by direction, and taking a bend", [
    {
      text: "Stiffness can differ by direction, which is called anisotropy. Here it is 0.2 along the corridor and 15 across, like a groove: particles slide freely along it, but are held sideways. The ellipse around the black guide point shows how wide this stiffness lets the cloud be.\n\nThe dark line is the path of the cloud's mean. Move the slider far to the right, and watch the ellipse and the cloud flatten.",
      terms: ["anisotropy"],
      formula: tex`\beta = \Theta \begin{pmatrix} \beta_\parallel & 0 \\ 0 & \beta_\perp \end{pmatrix} \Theta^{\mathsf T}`,
      symbols: {
        "\\beta": "the stiffness, as a matrix",
        "\\Theta": "the rotation from the horizontal to the corridor's direction",
        "\\beta_\\parallel": "the stiffness along the corridor",
        "\\beta_\\perp": "the stiffness across the corridor",
        ...symbols("\\mathsf T"),
      },
      setup: { ...inCorridor, problem: grooved(15), time: 0.45 },
      controls: ["stiffness"],
      sliders: [across],
    },
    {
      text: "An optimiser is a program that lowers the corridor loss. It may stiffen each guide point and move it sideways. Where will it put the guide points at the top of the bend?",
      terms: ["optimiser"],
      setup: { ...inCorridor, problem: grooved(15) },
      question: {
        choices: ["On the midline", "Inside the bend", "Outside the bend"],
        answer: 2,
        explanation:
          "The cloud saves effort by cutting the corner, so its mean (the dark line) runs inside the guide points. The optimiser therefore puts point 5 outside the midline by 0.55. The mean then passes within 0.03 of the top of the bend.",
        reveal: { ...inCorridor, problem: sparse(PRESETS["e1-learned"]()) },
      },
    },
    {
      text: "The stiffness across the corridor is high, yet the cloud's mean (the dark line) still cuts the corner. Move the top guide points until the mean follows the midline.",
      setup: { ...inCorridor, problem: grooved(60) },
      controls: ["guides"],
      sliders: [{ setting: "guideHeight", label: "Height of points 5 and 6", min: 0.5, max: 2.3, intervals: [4, 5] }],
      goals: [{ figure: "corridorLoss", below: 0.455 }],
      hints: [
        "Watch the dark line rather than the guide points. The line moves less than the points do.",
        "Lift points 5 and 6 to a height of about 1.6.",
      ],
      learned:
        "A guide point pulls like a spring, so the mean follows only part of a guide point's move: here 0.6 of it. To take a bend, put the guide points outside the bend, but not so far out that the mean overshoots.",
    },
  ]),
};
