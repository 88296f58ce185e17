/**
 * Presets that show couplings and waypoints. A preset with zero stiffness still needs one guide point, which is placed
 * out of the way.
 */

import { fromPrincipalAxes } from "../../math/linalg/principal-axes.ts";
import { minus, norm, plus, range, sum, type Rows, type Vector } from "../../math/linalg/vector.ts";
import type { Component, Protocol } from "../../math/model.ts";
import type { Problem } from "../problem.ts";
import { column, equalComponents, evenProtocol, onCircle, problemOf, ring, round, tidy } from "./build.ts";
import { DESCRIPTIONS } from "./descriptions.ts";

const free = (kappa: number, nu: Vector): Protocol => evenProtocol(1, () => ({ nu, kappa }));

/** One Gaussian along each line segment [x₁, y₁, x₂, y₂], with a weight in proportion to the segment's length. */
function along(segments: Rows, thickness: number): Component[] {
  const chords = segments.map((ends) => minus(ends.slice(2), ends.slice(0, 2)));
  const total = sum(chords.map(norm));
  return chords.map((chord, n) => {
    const axes = { angle: Math.atan2(chord[1], chord[0]), along: (0.3 * norm(chord)) ** 2, across: thickness ** 2 };
    return {
      weight: norm(chord) / total,
      mean: plus(segments[n].slice(0, 2), chord, 0.5).map(tidy),
      covariance: fromPrincipalAxes(axes).map((row) => row.map(tidy)),
    };
  });
}

const streams = (): Pick<Problem, "protocol" | "source" | "target"> => ({
  protocol: free(0.15, [2, -1.9]),
  source: { kind: "mixture", components: equalComponents(column(0, [1.1, -1.1]), round(0.04)) },
  target: { components: equalComponents(column(4, [1.1, -1.1]), round(0.04)) },
});

export const crossingStreams = (): Problem =>
  problemOf({ name: "Crossing streams", description: DESCRIPTIONS.crossingStreams, ...streams(), coupling: "matched" });

export const independentStreams = (): Problem => problemOf({ name: "Independent ends", ...streams() });

export function twoMoons(): Problem {
  const arc = (side: number): Rows =>
    range(5).map((n) => [n, n + 1].flatMap((end) => plus(onCircle(side * 1.4, end / 10), [-0.7, -0.35], side)));
  return problemOf({
    name: "Two moons to eight Gaussians",
    description: DESCRIPTIONS.twoMoons,
    protocol: free(0.1, [3.6, -3]),
    source: { kind: "mixture", components: along([...arc(1), ...arc(-1)], 0.1) },
    target: {
      components: equalComponents(ring(8, 3.2), round(0.04)),
    },
    coupling: "matched",
    simulation: { steps: 200 },
  });
}

/**
 * A stiff guide point bends the route. The noise is small, so the bridge's actual start and end visibly differ in shape
 * from the given source and target.
 */
export function schrodingerBridge(): Problem {
  return problemOf({
    name: "The Schrödinger bridge",
    description: DESCRIPTIONS.schrodingerBridge,
    protocol: evenProtocol(3, (time) => ({
      nu: [tidy(6 * time), tidy(10 * time * (1 - time))],
      beta: round(20),
      kappa: 0.15,
    })),
    source: { kind: "mixture", components: equalComponents(column(0, [1, -1]), round(0.16)) },
    target: { components: equalComponents(column(6, [1.7, 0, -1.7]), round(0.06)) },
    coupling: "schrodinger",
    simulation: { steps: 300 },
  });
}

/** Each letter's strokes, in a box that is 1 wide and 2 high. An upright one is drawn as two Gaussians. */
// prettier-ignore
const LETTERS: Record<string, Rows> = {
  A: [[0, 0, 0.5, 2], [1, 0, 0.5, 2], [0.2, 0.7, 0.8, 0.7]],
  E: [[0, 0, 0, 2], [0, 2, 1, 2], [0, 1, 0.85, 1], [0, 0, 1, 0]],
  H: [[0, 0, 0, 2], [1, 0, 1, 2], [0, 1, 1, 1]],
  T: [[0.5, 0, 0.5, 2], [-0.15, 2, 1.15, 2]],
  V: [[0, 2, 0.5, 0], [1, 2, 0.5, 0]],
  W: [[-0.4, 2, 0, 0], [0.4, 1.3, 0, 0], [0.4, 1.3, 0.8, 0], [1.2, 2, 0.8, 0]],
};

function wordAt(word: string, baseline: number): Component[] {
  const strokes = [...word].flatMap((letter, n) =>
    LETTERS[letter].map((stroke) => plus(stroke, [1.7 * n, baseline, 1.7 * n, baseline])),
  );
  const halved = strokes.flatMap(([x, y, toX, toY]) => {
    const middle = [(x + toX) / 2, (y + toY) / 2];
    return Math.abs(toY - y) < 1.5
      ? [[x, y, toX, toY]]
      : [
          [x, y, ...middle],
          [...middle, toX, toY],
        ];
  });
  return along(halved, 0.05);
}

export function heatWave(): Problem {
  return problemOf({
    name: "From word to word",
    description: DESCRIPTIONS.heatWave,
    protocol: free(0.01, [7, 2.5]),
    source: { kind: "mixture", components: wordAt("HEAT", 3) },
    target: { components: wordAt("WAVE", 0) },
    coupling: "matched",
    // Each particle evaluates dozens of pairs of components at each step, so only a small cloud keeps up with a drag on
    // the CPU.
    simulation: { steps: 200, particles: 1024 },
  });
}

export function splitAndReunion(): Problem {
  return problemOf({
    name: "Split and reunion",
    description: DESCRIPTIONS.splitAndReunion,
    protocol: free(0.25, [0.2, -1.5]),
    source: { kind: "mixture", components: equalComponents([[0, 0]], round(0.03)) },
    target: { components: equalComponents([[6, 0]], round(0.03)) },
    coupling: "matched",
    waypoints: [
      { time: 0.35, components: equalComponents(column(2, [1, -1]), round(0.03)) },
      { time: 0.65, components: equalComponents(column(4, [1.4, 0, -1.4]), round(0.02)) },
    ],
    simulation: { steps: 300 },
  });
}
