import { expect, test } from "vitest";
import { axisFormulas } from "./projection.ts";

test("a blended axis is spelt out by its largest terms", () => {
  const blend = [0.1, -0.5, 0, 0.8, 0.3];
  expect(axisFormulas([[0, 0, 1, 0, 0], blend])).toEqual(["x3", "0.80 x4 − 0.50 x2 + 0.30 x5 + …"]);
  expect(axisFormulas([[0], [1]])).toEqual(["t", "x"]);
});
