import { median } from "../math/linalg/vector.ts";

export interface Result {
  readonly name: string;
  readonly value: number;
  readonly unit: string;
}

/**
 * The median time of each function, in milliseconds. The functions take turns, so that all are timed under the same
 * machine load.
 */
export async function medians(works: readonly (() => unknown)[], runs = 7, warmUps = 2): Promise<number[]> {
  const times = works.map((): number[] => []);
  for (let run = -warmUps; run < runs; run++) {
    for (const [index, work] of works.entries()) {
      const began = performance.now();
      await work();
      if (run >= 0) times[index].push(performance.now() - began);
    }
  }
  return times.map(median);
}

export async function timed(name: string, work: () => unknown, runs?: number, warmUps?: number): Promise<Result> {
  return { name, value: (await medians([work], runs, warmUps))[0], unit: "ms" };
}

export async function ratio(
  name: string,
  over: () => unknown,
  under: () => unknown,
  runs?: number,
  warmUps?: number,
): Promise<Result> {
  const [numerator, denominator] = await medians([over, under], runs, warmUps);
  return { name, value: numerator / denominator, unit: "×" };
}
