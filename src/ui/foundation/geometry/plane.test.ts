import { expect, test } from "vitest";
import { Plane } from "./plane.ts";

test("a path leaves out points that have run off, and still begins with a move", () => {
  const axes = [
    [1, 0],
    [0, 1],
  ];
  const plane = new Plane({ axes, centre: [0, 0], scale: [10, 10], width: 100, height: 100, pixelRatio: 1 });
  const points = [
    [NaN, 0],
    [1, 1],
    [1e300, 0],
    [0, -Infinity],
    [2, 0],
  ];
  expect([plane.path(points), plane.dots(points)]).toEqual(["M60.0 40.0L70.0 50.0", "M60.0 40.0h0M70.0 50.0h0"]);
});
