/** Lessons 12 to 14: ODEs, flow matching and couplings, which move particles along other paths to the same data. */

import { setCoupling, setSimulation, rename } from "../../../problem/edits/edit.ts";
import { setSource } from "../../../problem/edits/source.ts";
import { equalComponents, evenProtocol, problemOf, round } from "../../../problem/presets/build.ts";
import type { Component } from "../../../math/model.ts";
import { lessonOf } from "../../lesson-versions.ts";
import { cloudWith, symbols, tex } from "../parts.ts";
import { diffusionTo, flowTo, SQUARE, THREE_BLOBS, TWO_BLOBS } from "./scenes.ts";

const traced = { layers: cloudWith("trails"), route: false, camera: SQUARE };
const sde = setSimulation({ integrator: "heun", steps: 200 })(diffusionTo(THREE_BLOBS));
const flow = flowTo(THREE_BLOBS);

const twoAt = (x: number): Component[] =>
  equalComponents(
    [
      [x, 1.3],
      [x, -1.3],
    ],
    round(0.06),
  );
const streams = setSource({ kind: "mixture", components: twoAt(-2) })(flowTo(twoAt(2), "Independent"));
const level = { route: false, colourBy: "start", camera: { centre: [0.25, 0.1], span: [6.4, 5.2] } } as const;

const quiet = problemOf({
  name: "Schrödinger bridge",
  protocol: evenProtocol(1, () => ({ nu: [0, 0], kappa: 0.3 })),
  source: flow.source,
  target: { components: TWO_BLOBS },
  coupling: "schrodinger",
  simulation: { steps: 200, particles: 2048 },
});
const whole = { route: false, layers: cloudWith(), time: 0, camera: { centre: [0, -0.4], span: [8.6, 9.4] } } as const;

export const FLOWS = {
  "ode-sde": lessonOf("An ODE and an SDE", [
    {
      text: "So far every particle has received random kicks on its way. Such a rule of motion is a stochastic differential equation, or SDE. The lines are the paths of a few particles.\n\nThe stochasticity sets the strength of the kicks. At 1 we get this SDE. At 0 there are no kicks at all, and the rule is an ordinary differential equation, or ODE.",
      terms: ["SDE", "stochasticity", "ODE"],
      formula: tex`\begin{gathered} dX_t = \big(v + \tfrac12 \gamma \kappa\, \nabla \log p_t\big)\,dt + \sqrt{\gamma \kappa}\;dW \\ v = \tfrac12 \kappa X_t + u - \tfrac12 \kappa\, \nabla \log p_t \end{gathered}`,
      symbols: {
        ...symbols("X_t"),
        dX_t: "the particle's move in the time dt",
        "\\gamma": "the stochasticity",
        ...symbols("v", "\\kappa", "u", "\\nabla", "p_t", "dt", "dW"),
      },
      setup: { ...traced, problem: sde, playing: true },
    },
    {
      text: "We will turn the kicks off. To make up for that, we halve the steering along the score. What happens to the cloud's density on the way?",
      terms: ["probability flow"],
      setup: { ...traced, problem: sde, layers: cloudWith(), time: 0.7 },
      question: {
        choices: ["It becomes narrower", "It stays exactly the same", "It becomes wider"],
        answer: 1,
        explanation:
          "Kicks spread a cloud exactly as moving against the score would, so either can replace the other. Press play: the particles take different paths, but the two clouds have the same density at every time. This ODE is called the probability flow.",
        reveal: {
          ...traced,
          layers: cloudWith(),
          pinned: rename("Kicks")(sde),
          problem: rename("No kicks")(setSimulation({ stochasticity: 0 })(sde)),
          time: 0.7,
        },
      },
    },
    {
      text: "The colours now show where each particle began. Start memory is the correlation between a particle's start and its end. Find a setting at which the particles partly remember their start.",
      terms: ["Start memory"],
      setup: { ...traced, problem: sde, colourBy: "start", time: 1 },
      sliders: [{ setting: "stochasticity", label: "Stochasticity", min: 0, max: 1 }],
      goals: [{ figure: "startMemory", above: 0.2, below: 0.55 }],
      hints: [
        "Try both ends of the slider, and compare the paths and their colours. What wipes out a particle's past?",
        "A stochasticity of about 0.2 is enough to forget half.",
      ],
      learned:
        "The ODE maps each start to one end, so the starting noise determines the sample. Kicks break that link. Taken together, the samples have the same density at every stochasticity.",
    },
  ]),

  "flow-matching": lessonOf("Flow matching", [
    {
      text: "Flow matching uses no kicks. It picks a point of pure noise and a data point, joins them by a straight line, and moves along the line at a steady speed. Each band here is the average of the lines that lead to one blob.\n\nThe network learns the average velocity at each place and time, and sampling follows that velocity as an ODE. This is a bridge with almost no noise, so again we know the exact velocity.",
      terms: ["Flow matching"],
      formula: tex`\begin{gathered} X_t = (1-t)\, z + t\, y \\ v(x) = \mathbb E\,[\,y - z \mid X_t = x\,] \end{gathered}`,
      symbols: {
        ...symbols("t", "X_t"),
        z: "a draw of pure noise",
        ...symbols("y", "v", "x"),
        "\\mathbb E": "the average, over the lines that meet the condition after the bar",
      },
      setup: { ...traced, problem: flow, layers: cloudWith("plan"), playing: true },
    },
    {
      text: "Every line that the network is trained on is straight. What do the paths look like when we sample with its exact velocity?",
      setup: { ...traced, problem: flow, layers: cloudWith(), time: 0 },
      question: {
        choices: ["Straight too", "Smooth, but bent", "Jagged"],
        answer: 1,
        explanation:
          "Lines to all three blobs pass through each place, and a particle follows their average velocity. At first this average points to the data's mean, so every path heads inward. A path turns as one blob becomes likely.",
        reveal: { ...traced, problem: flow, time: 1 },
      },
    },
    {
      text: "The path bend is how much longer the paths are than straight lines. Straighten the paths by changing blob a's weight. Leave some data in the other blobs, so that the spread at the end stays large.",
      terms: ["path bend"],
      setup: { ...traced, problem: flow, time: 1 },
      sliders: [{ setting: "weight", label: "Weight of blob a", min: 0.2, max: 1 }],
      goals: [
        { figure: "pathBend", below: 0.085 },
        { figure: "spread", time: 1, above: 1.1 },
      ],
      hints: [
        "A path turns when the particle's likeliest ending becomes clear. When would the ending be clear from the start?",
        "Give blob a a weight of about 0.9.",
      ],
      learned:
        "Paths bend because they average lines that point in different directions. When the ending is almost certain, they are nearly straight. The next lesson straightens them without changing the data.",
    },
  ]),

  couplings: lessonOf("Couplings, and the Schrödinger bridge", [
    {
      text: "A coupling is the rule that pairs starts with data points. So far the coupling has been independent: starts and data points are paired at random.\n\nHere flow matching starts from two blobs and ends in two. Each band carries a quarter of the training lines, so half of the lines cross to the other side. But an ODE's paths cannot cross: they swerve toward the middle, turn back, and stay on their own side.",
      terms: ["coupling", "independent"],
      setup: { ...level, problem: streams, layers: cloudWith("plan", "trails"), time: 1 },
    },
    {
      text: "A matched coupling pairs each start with the data that it reaches with least effort. What will that change?",
      terms: ["matched"],
      setup: { ...level, problem: streams, layers: cloudWith("trails"), time: 1 },
      question: {
        choices: ["The density at the end", "The paths, but not that density", "Nothing at all"],
        answer: 1,
        explanation:
          "Both couplings land on the same data. But now no lines to different blobs cross, so there is nothing to average, and the paths are straight. Courses call this an optimal-transport coupling, or OT-CFM.",
        reveal: {
          ...level,
          pinned: streams,
          problem: rename("Matched")(setCoupling("matched")(streams)),
          layers: cloudWith("trails"),
          time: 1,
        },
      },
    },
    {
      text: "The start is pure noise again. The lab can only match whole blobs, but it can cut the start into pieces: narrower blobs that add up to nearly the same cloud. Make the paths straight.",
      terms: ["pieces"],
      setup: { ...traced, problem: flowTo(TWO_BLOBS), time: 1, camera: { centre: [0, 0], span: [8.6, 8.6] } },
      sliders: [
        { setting: "coupling", label: "Coupling" },
        { setting: "pieces", label: "Pieces of the start", min: 1, max: 5 },
      ],
      goals: [{ figure: "pathBend", below: 0.01 }],
      hints: [
        "Try each setting alone. Can one blob of noise be matched to two blobs of data?",
        "Choose Matched, and cut the start into 4 pieces.",
      ],
      learned:
        "Matching helps most when it can send different parts of the noise to different data. Then a particle's start determines its ending, and the paths are straight. Straight paths can be simulated in few steps.",
    },
    {
      text: "Now the particles get random kicks again. The coupling of two clouds that needs the least effort is called the Schrödinger bridge. For most clouds there is no formula for it, so the lab adjusts the clouds until there is. Each blob keeps its weight and its centre, but may change its shape.\n\nHere the coupling is still matched, and the noise is small. To get an exact Schrödinger bridge, what will the lab do to the round starting cloud?",
      terms: ["Schrödinger bridge"],
      setup: { ...whole, problem: rename("Matched")(setCoupling("matched")(quiet)) },
      question: {
        choices: ["Leave it round", "Pull it apart, into a half for each blob", "Shrink it to a point"],
        answer: 1,
        explanation:
          "The formula splits the start into one part for each blob of data, and with little noise the parts hardly overlap. The bridge is exact for this new start, which is shaded. A Schrödinger bridge from the original round start exists too, and would keep it round, but only a numerical solver can find it.",
        reveal: { ...whole, problem: quiet },
      },
    },
    {
      text: "The end mismatch is how much the shaded start and end differ from the outlines that you asked for. Make it small, while a particle's start still partly predicts its end.",
      terms: ["end mismatch"],
      setup: { ...whole, problem: quiet },
      sliders: [{ setting: "noise", label: "Noise", min: 0.1, max: 4 }],
      goals: [
        { figure: "endMismatch", below: 0.05 },
        { figure: "startMemory", above: 0.45 },
      ],
      hints: [
        "Noise mixes the two halves of the start. Too much noise makes a particle forget where it began.",
        "Set the noise to about 1.5.",
      ],
      learned:
        "At any noise, this bridge is exactly the cheapest way between its own start and end, so it can be used to test a numerical solver. More noise brings that start and end closer to the ones that you asked for.",
    },
  ]),
};
