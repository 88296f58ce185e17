import fc from "fast-check";
import { expect, test } from "vitest";
import { linspace } from "../linalg/vector.ts";
import { stepsPerInterval, timeGridOf } from "./time-grid.ts";

test("steps go in proportion to length, at least one each, the earlier interval first", () => {
  expect(stepsPerInterval([0, 0.25, 1], 8)).toEqual([2, 6]);
  expect(stepsPerInterval([0, 1e-9, 0.5, 1], 11)).toEqual([1, 5, 5]);
  expect(stepsPerInterval(linspace(0, 1, 11), 13)).toEqual([2, 2, 2, 1, 1, 1, 1, 1, 1, 1]);
  expect(stepsPerInterval([0, 0.01, 0.02, 0.03, 1], 2)).toEqual([1, 1, 1, 1]);
});

test("the grid rises, has the steps that were asked for, and contains every break", () => {
  const lengths = fc.array(fc.double({ min: 1e-6, max: 10, noNaN: true }), { minLength: 1, maxLength: 20 });
  const property = fc.property(lengths, fc.integer({ min: 1, max: 300 }), (spans, steps) => {
    const breaks = spans.reduce((list, span) => [...list, list.at(-1) + span], [0]);
    const { times, firstSteps } = timeGridOf(breaks, steps);
    expect(times).toHaveLength(Math.max(steps, spans.length) + 1);
    expect(firstSteps.map((step) => times[step])).toEqual(breaks);
    expect(times.every((time, i) => i === 0 || time > times[i - 1])).toBe(true);
  });
  fc.assert(property, { seed: 1 });
});
