import { expect, test } from "vitest";
import { solveBridge } from "../../../math/bridge/bridge.ts";
import { evaluate } from "../../../math/bridge/evaluate.ts";
import { scaledIdentityRows } from "../../../math/linalg/vector.ts";
import { problemOf } from "../../../problem/presets/build.ts";
import { stiffnessSizing } from "./Ellipse.tsx";

test.each([
  [0.5, 1, 1],
  [600, 0.6, 1],
  [20, 2, 3],
])("the ellipse of β = %d at κ = %d and T = %d is the cloud's deviation at half-time", (beta, kappa, horizon) => {
  const times = (value) => scaledIdentityRows(2, value);
  const bridge = solveBridge(
    problemOf({
      protocol: { breaks: [0, horizon], intervals: [{ beta: times(beta), sigma: times(0), nu: [0, 0], kappa }] },
      source: { kind: "point", position: [0, 0] },
      target: { components: [{ weight: 1, mean: [1, 0], covariance: times(1e-12) }] },
    }),
  );
  const [{ covariance }] = evaluate(bridge, horizon / 2, []).marginal.components;
  const { radiusOf, valueOf } = stiffnessSizing({ viewport: { scale: [200, 200] } }, kappa, horizon);
  expect(radiusOf(beta)).toBeCloseTo(200 * Math.sqrt(covariance[0][0]), 6);
  expect(valueOf(radiusOf(beta)) / beta).toBeCloseTo(1, 6);
});
