/** Milliseconds: the median of several runs, after as many to warm up as `warmUps` says. */
export async function median(work: () => unknown, runs = 7, warmUps = 2): Promise<number> {
  const times: number[] = [];
  for (let run = -warmUps; run < runs; run++) {
    const began = performance.now();
    await work();
    if (run >= 0) times.push(performance.now() - began);
  }
  return times.sort((a, b) => a - b)[Math.floor(runs / 2)];
}

export interface Result {
  readonly name: string;
  readonly value: number;
  readonly unit: string;
}
