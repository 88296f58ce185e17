/** Lessons 3 and 4: shaping the way to the target. */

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
      text: "Time is cut into intervals, which are numbered on the timeline. Each has a guide point, which pulls the cloud during that interval, and a stiffness, which says how hard. Together these settings are the protocol.\n\nThe pull is weak at first. Raise the stiffness, then drag a numbered point, and the cloud follows it.",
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
      text: "We have dragged most guide points far down, to the side of ending b, and made them stiff. What share of the particles will still reach ending a?",
      setup: { problem: draggedDown, layers: ["density", "particles", "guides", "target"], route: false, time: 0.5 },
      question: {
        choices: ["Almost none", "About a quarter", "Exactly half, as before"],
        answer: 2,
        explanation:
          "The target is a constraint, not a wish. The control makes up for whatever the guide points did. So a protocol changes the way and the effort, but never the landing.",
        reveal: { problem: draggedDown, layers: cloudWith("guides"), time: 1 },
      },
    },
    {
      text: "The outlined band is a corridor: the way that we want. The corridor loss grows from 0 toward 1 as particles stray from its dashed midline. The dark line is the cloud's mean. Lower the loss without too much effort.",
      terms: ["corridor", "corridor loss", "midline"],
      formula: tex`\text{loss} = 1 - \mathbb E\, \exp\!\big(-\tfrac12 (x_\parallel^2 + x_\perp^2)\big)`,
      symbols: {
        "\\mathbb E": "the average over all particles, and over the intervals in which the corridor counts",
        "x_\\parallel": "how far a particle is ahead of the midline's point for its time, in units of 0.8",
        "x_\\perp": "how far it is to the side, in units of half the band's width",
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
        "Stiffness narrows the cloud and draws its mean toward the guide points. Each gain costs effort. The loss is no head count: a particle on the band's edge is still inside, but adds 0.39.",
    },
  ]),

  anisotropy: lessonOf("Stiffness by direction, and taking a bend", [
    {
      text: "Stiffness can differ by direction, which is called anisotropy. Here it is 0.2 along the corridor and 15 across, like a groove: particles slide freely, but are held sideways. The ellipse around the black guide point is the width that its stiffness allows.\n\nThe dark line is the path of the whole cloud's mean. Slide far to the right, and watch the ellipse and the cloud flatten.",
      terms: ["anisotropy"],
      formula: tex`\beta = \Theta \begin{pmatrix} \beta_\parallel & 0 \\ 0 & \beta_\perp \end{pmatrix} \Theta^{\mathsf T}`,
      symbols: {
        "\\beta": "the stiffness, as a matrix",
        "\\Theta": "the rotation that turns the horizontal along the corridor",
        "\\beta_\\parallel": "the stiffness along the corridor",
        "\\beta_\\perp": "the stiffness across it",
        ...symbols("\\mathsf T"),
      },
      setup: { ...inCorridor, problem: grooved(15), time: 0.45 },
      controls: ["stiffness"],
      sliders: [across],
    },
    {
      text: "An optimiser, a program that lowers the corridor loss, may now stiffen each guide point and move it sideways. Where will it put those at the top of the bend?",
      terms: ["optimiser"],
      setup: { ...inCorridor, problem: grooved(15) },
      question: {
        choices: ["On the midline", "Inside the bend", "Outside the bend"],
        answer: 2,
        explanation:
          "The cloud saves effort by cutting the corner, so its mean, the dark line, runs inside the guide points. The optimiser puts point 5 outside the midline by 0.55, and the mean then passes the top within 0.03.",
        reveal: { ...inCorridor, problem: sparse(PRESETS["e1-learned"]()) },
      },
    },
    {
      text: "These grooves are stiff, and still the cloud's mean, the dark line, cuts the corner. Move the guide points at the top until it runs along the midline.",
      setup: { ...inCorridor, problem: grooved(60) },
      controls: ["guides"],
      sliders: [{ setting: "guideHeight", label: "Height of points 5 and 6", min: 0.5, max: 2.3, intervals: [4, 5] }],
      goals: [{ figure: "corridorLoss", below: 0.455 }],
      hints: [
        "Watch the dark line, and not the guide points. It moves less far than they do.",
        "Lift points 5 and 6 to a height of about 1.6.",
      ],
      learned:
        "A guide point pulls like a spring, so the mean follows only part of the way: here 0.6 of it. To take a bend, put the guide points beyond it, but not so far that the mean overshoots too.",
    },
  ]),
};
