import type { ParticleCheck } from "../../../math/checks/particle-check.ts";
import type { Vector } from "../../../math/linalg/vector.ts";
import type { Point, Series } from "./series.ts";

export const bandPoint = (x: number, [low, high]: Vector): Point => ({
  x,
  y: (low + high) / 2,
  error: (high - low) / 2,
});

export function varianceSeries(
  { times, exactVariances, sampledVariances }: ParticleCheck,
  names: readonly string[],
): Series[] {
  return names.flatMap((name, tone): Series[] => [
    { name, tone, points: times.map((x, n) => ({ x, y: exactVariances[n][tone] })) },
    {
      name: `${name}, particles`,
      tone,
      style: "dots",
      unlisted: true,
      points: times.map((x, n) => ({ x, y: sampledVariances[n][tone] })),
    },
  ]);
}

export function modeErrorSeries({ modeErrors }: ParticleCheck): Series[] {
  return [
    {
      name: "noise alone",
      tone: 3,
      style: "band",
      points: modeErrors.map(({ count, band }) => bandPoint(count, band)),
    },
    { name: "particles", style: "dots", points: modeErrors.map(({ count, error }) => ({ x: count, y: error })) },
  ];
}
