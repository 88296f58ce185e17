import { expect, test } from "vitest";
import { blankProblem } from "../../problem/presets/build.ts";
import { solveBridge } from "../bridge/bridge.ts";
import { mixtureOf } from "../bridge/mixture.ts";
import { Matrix } from "../linalg/matrix.ts";
import { largest, range, scaledIdentityRows } from "../linalg/vector.ts";
import { sampleMixture } from "../sampling/expectation.ts";
import { normalVector } from "../sampling/noise.ts";
import { agreementOf } from "./agreement.ts";

test("among more endings than it has draws for, perfect samples pass, and a wrong weight does not", () => {
  const components = range(100).map((k) => ({
    weight: (1 + (k % 3)) / 199,
    mean: normalVector(0, k, 0, 12),
    covariance: scaledIdentityRows(12, 0.01 + k / 1e4),
  }));
  const bridge = solveBridge({ ...blankProblem(12), target: { components } });
  const worstOf = (drawn, seed) => {
    const { weights } = agreementOf(
      bridge,
      1,
      sampleMixture(mixtureOf(drawn), 1000, seed),
      Matrix.identity(12).block(0, 0, 2, 12),
    );
    return largest(weights.map(({ exact, measured, standardError }) => Math.abs(measured - exact) / standardError));
  };
  for (const seed of range(5)) expect(worstOf(components, seed + 1)).toBeLessThan(4);
  expect(worstOf(components.with(0, { ...components[0], weight: 0.04 }), 1)).toBeGreaterThan(4);
});
