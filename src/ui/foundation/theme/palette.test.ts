// @vitest-environment happy-dom
import { lab, rgb } from "d3";
import { expect, test } from "vitest";
import { dot, scaledIdentityRows } from "../../../math/linalg/vector.ts";
import { Ranking } from "../../../render/ranking.ts";
import { paletteFor } from "./palette.ts";

/** Matrices on linear RGB that simulate colour blindness at full severity (Machado, Oliveira and Fernandes, 2009). */
const EYES = {
  usual: scaledIdentityRows(3, 1),
  protanopia: [
    [0.152286, 1.052583, -0.204868],
    [0.114503, 0.786281, 0.099216],
    [-0.003882, -0.048116, 1.051998],
  ],
  deuteranopia: [
    [0.367322, 0.860646, -0.227968],
    [0.280085, 0.672501, 0.047413],
    [-0.01182, 0.04294, 0.968881],
  ],
  tritanopia: [
    [1.255528, -0.076749, -0.178779],
    [-0.078411, 0.930809, 0.147602],
    [0.004733, 0.691367, 0.3039],
  ],
};

/** The CIELAB distance between two colours as `eye` sees them. A distance of about 2 is just noticeable. */
function distance(eye, ...colours) {
  const [p, q] = colours.map((colour) => {
    const linear = colour.map((level) => level ** 2.2);
    return lab(rgb(...eye.map((row) => 255 * Math.min(Math.max(dot(row, linear), 0), 1) ** (1 / 2.2))));
  });
  return Math.hypot(p.l - q.l, p.a - q.a, p.b - q.b);
}

test.each(["light", "dark"])(
  "in the %s theme, undecided resembles no ending and not the stage, to any eye",
  (theme) => {
    const { neutral, components, background } = paletteFor(theme, 8);
    for (const [name, eye] of Object.entries(EYES)) {
      for (const colour of [...components, background])
        expect(distance(eye, neutral, colour), `${name}: ${colour}`).toBeGreaterThan(25);
    }
  },
);

test("a colour goes from the neutral to the leading ending's as that pulls ahead, however many endings there are", () => {
  const palette = paletteFor("light", 8);
  const colourAt = (lead) => {
    const ranking = new Ranking();
    const colour = new Float32Array(3);
    for (let k = 0; k < 8; k++) ranking.add(k, (1 - lead) / 8 + (k === 5 ? lead : 0));
    ranking.writeColour(colour, 0, palette);
    return [...colour];
  };
  const fromNeutral = [0, 0.3, 0.6, 1].map((lead) => distance(EYES.usual, colourAt(lead), palette.neutral));
  expect(fromNeutral[0]).toBeCloseTo(0, 3);
  expect(fromNeutral).toEqual(fromNeutral.toSorted((a, b) => a - b));
  expect(distance(EYES.usual, colourAt(1), palette.components[5])).toBeCloseTo(0, 3);
});
