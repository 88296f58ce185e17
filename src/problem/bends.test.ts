import { expect, test } from "vitest";
import { linspace, minus, norm, smallest } from "../math/linalg/vector.ts";
import { midlineAt } from "../math/objective.ts";
import { intervalsForBends } from "./bends.ts";
import { drawCorridor } from "./edits/corridor.ts";
import { setIntervalCount } from "./edits/intervals.ts";
import { PRESETS } from "./presets/index.ts";

const wave = (bends) => linspace(0, 1, 300).map((share) => [3 * share, 0.7 * Math.sin(Math.PI * bends * share)]);
const offerFor = ({ objective, protocol }) => intervalsForBends(objective.corridor, protocol);

test("the presets' corridors have intervals enough", () => {
  const withCorridor = Object.values(PRESETS)
    .map((build) => build())
    .filter(({ objective }) => objective.corridor);
  expect(withCorridor.map(offerFor)).toEqual(withCorridor.map(() => undefined));
});

test.each(["e1-baseline", "free-bridge"])(
  "a corridor drawn on %s keeps its bends, and asks for the intervals that they need",
  (name) => {
    const [gentle, winding] = [1, 9].map((bends) => drawCorridor(wave(bends))(setIntervalCount(10)(PRESETS[name]())));
    const { corridor } = winding.objective;
    const midline = linspace(0, 1, 1000).map((time) => midlineAt(corridor, time).position);
    for (const point of wave(9))
      expect(smallest(midline.map((near) => norm(minus(near, point))))).toBeLessThan(corridor.across / 2);
    expect([offerFor(gentle), gentle.objective.corridor.knots.length]).toEqual([undefined, 9]);
    expect(offerFor(winding)).toBeGreaterThanOrEqual(18);
    expect(offerFor(setIntervalCount(offerFor(winding))(winding))).toBeUndefined();
  },
);
