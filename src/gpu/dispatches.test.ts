import fc from "fast-check";
import { expect, test } from "vitest";
import { dispatchesFor } from "./dispatches.ts";

test("dispatches give every particle each step once and in order, and are wide and short", () => {
  const cases = fc.record({
    particles: fc.integer({ min: 1, max: 2 ** 20 }),
    from: fc.nat(1000),
    steps: fc.nat(60),
    cost: fc.integer({ min: 1, max: 2 ** 14 }),
  });
  fc.assert(
    fc.property(cases, ({ particles, from, steps, cost }) => {
      let particle = 0;
      let step = from;
      for (const { firstParticle, endParticle, firstStep, endStep } of dispatchesFor(
        particles,
        from,
        from + steps,
        cost,
      )) {
        expect([firstParticle, firstStep]).toEqual([particle, step]);
        const width = endParticle - firstParticle;
        expect((width - 64) * (endStep - firstStep) * cost).toBeLessThanOrEqual(2 ** 29);
        expect(width).toBeGreaterThanOrEqual(Math.min(particles, 2 ** 18, 2 ** 29 / cost) / 2 - 2048);
        [particle, step] = endParticle === particles ? [0, endStep] : [endParticle, step];
      }
      expect([particle, step]).toEqual([0, from + steps]);
    }),
    { seed: 1 },
  );
});

test("with no steps there is still one pass over the particles", () => {
  expect(dispatchesFor(100, 7, 7, 50)).toEqual([{ firstParticle: 0, endParticle: 100, firstStep: 7, endStep: 7 }]);
});

test("no dispatch has more workgroups than WebGPU allows by default", () => {
  for (const { firstParticle, endParticle } of dispatchesFor(2 ** 24, 0, 0, 8, 1e10))
    expect((endParticle - firstParticle) / 64).toBeLessThanOrEqual(65_535);
});

test("a fast device takes dense steps of all particles at once, and a slow one in parts", () => {
  const widthAt = (speed) => dispatchesFor(2 ** 18, 0, 8, 86_000, speed)[0].endParticle;
  expect(widthAt(1e10)).toBe(2 ** 18);
  expect(widthAt(1e6)).toBeLessThan(2 ** 13);
});
