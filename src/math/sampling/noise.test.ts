import { expect, test } from "vitest";
import { expectClose } from "../../../test/support/close.ts";
import { standardScore } from "../../../test/support/statistics.ts";
import { range } from "../linalg/vector.ts";
import { normalVector, threefry, uniformPair } from "./noise.ts";

test.each([
  [
    [0, 0, 0, 0],
    [0x6b200159, 0x99ba4efe],
  ],
  [
    [-1, -1, -1, -1],
    [0x1cb996fc, 0xbb002be7],
  ],
  [
    [0x13198a2e, 0x03707344, 0x243f6a88, 0x85a308d3],
    [0xc4923a9c, 0x483df7a0],
  ],
])("Threefry gives its published answer for %j", (input, output) => {
  expect([...threefry(...input)].map((word) => word >>> 0)).toEqual(output);
});

test("normals are the Box–Muller transform of the uniforms", () => {
  for (const particle of range(500)) {
    const [u, v] = uniformPair(7, particle, 3);
    const radius = Math.sqrt(-2 * Math.log(u));
    expectClose(
      normalVector(7, particle, 3, 2),
      [radius * Math.cos(2 * Math.PI * v), radius * Math.sin(2 * Math.PI * v)],
      2e-15,
    );
  }
});

test("normals have the right moments, and neighbouring keys are uncorrelated, within 4 standard errors", () => {
  const draw = (seed, shift, step) => range(50_000).map((particle) => normalVector(seed, particle + shift, step, 3));
  const base = draw(0, 0, 0);
  [0, 1, 0, 3].forEach((moment, n) =>
    expect(
      standardScore(
        base.map(([x]) => x ** (n + 1)),
        moment,
      ),
    ).toBeLessThan(4),
  );
  for (const j of [1, 2])
    expect(
      standardScore(
        base.map((x) => x[0] * x[j]),
        0,
      ),
    ).toBeLessThan(4);
  for (const other of [draw(1, 0, 0), draw(0, 1, 0), draw(0, 0, 1)]) {
    expect(
      standardScore(
        base.map(([x], i) => x * other[i][0]),
        0,
      ),
    ).toBeLessThan(4);
  }
});
