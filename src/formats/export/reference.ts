import { hasDensityAt, type Bridge } from "../../math/bridge/bridge.ts";
import { legAt } from "../../math/bridge/cascade.ts";
import { fieldAt } from "../../math/bridge/field.ts";
import { evaluatorOf } from "../../math/bridge/point-values.ts";
import { largest, type Vector } from "../../math/linalg/vector.ts";
import { couplingSampler } from "../../math/sampling/coupling-draws.ts";
import { sampleMixture } from "../../math/sampling/expectation.ts";
import { InputError } from "../../problem/input-error.ts";
import { LIMITS } from "../../problem/limits.ts";
import { checkCount, checkTimes } from "../../problem/simulate.ts";
import { npzChunks, type StreamedArray } from "./npz.ts";

/**
 * Streams an `.npz` of reference data: independent draws from the marginal at each time, with the exact control, score
 * and other fields at each point.
 */
export function* referenceChunks(
  bridge: Bridge,
  times: Vector,
  count: number,
  seed: number,
  onProgress?: (share: number) => void,
  further: readonly StreamedArray[] = [],
): Generator<Uint8Array> {
  const { dimension } = bridge;
  checkTimes(times, bridge);
  // Legs can have different numbers of endings, so the responsibilities are padded with zeros to the largest number.
  const targetCount = largest(times.map((time) => legAt(bridge, time).targetCount));
  checkCount(
    "points",
    count,
    1,
    Math.floor(LIMITS.referenceNumbers / times.length / (4 * dimension + targetCount + 1)),
  );
  if (times.some((time) => !hasDensityAt(bridge, time)))
    throw new InputError(["times"], "include 0, where this source has no density and no score", "Use times after 0");

  const widths = {
    x: [dimension],
    control: [dimension],
    score: [dimension],
    logDensity: [],
    responsibilities: [targetCount],
    lookUp: [dimension],
    velocity: [dimension],
  };
  const arrays = Object.entries(widths).map(([name, width]) => ({
    name: name as keyof typeof widths,
    shape: [times.length, count, ...width],
    width: width[0] ?? 1,
    pieces: [new Float64Array(times.length * count * (width[0] ?? 1))],
  }));
  for (const [n, time] of times.entries()) {
    const field = fieldAt(bridge, time);
    const valuesAt = evaluatorOf(field);
    for (const [i, x] of sampleMixture(field.groups, count, seed, n * count).entries()) {
      const values = { ...valuesAt(x), x };
      for (const { name, width, pieces } of arrays)
        pieces[0].set([values[name] ?? NaN].flat(), (n * count + i) * width);
      onProgress?.((n + i / count) / times.length);
      if (i % 1024 === 0) yield new Uint8Array();
    }
  }
  yield* npzChunks([{ name: "t", shape: [times.length], pieces: [Float64Array.from(times)] }, ...arrays, ...further]);
}

/**
 * Start–end pairs use the random stream from this index on. The samples of the marginals use lower indices, so the two
 * sets are independent.
 */
const FIRST_PAIR_DRAW = 2 ** 30;
const STARTS_AT_ONCE = 4096;

/** The arrays `start` and `end`, drawn from the coupling. Each of `count` starts has `repeats` consecutive rows. */
export function endArrays({ legs, dimension }: Bridge, count: number, repeats: number, seed: number): StreamedArray[] {
  if (legs.length > 1)
    throw new InputError(
      ["waypoints"],
      "split this problem into several legs, but start–end pairs can be drawn only for a problem with one leg",
      "Leave out --pairs, or use simulate with --times",
    );
  checkCount("pairs", count, 1, Math.floor(LIMITS.referenceNumbers / (2 * dimension * repeats)));
  const draw = couplingSampler(legs[0], seed, repeats);
  const start = new Float64Array(count * repeats * dimension);
  const end = new Float64Array(start.length);
  for (let done = 0; done < count; done += STARTS_AT_ONCE) {
    const { starts, ends } = draw(Math.min(STARTS_AT_ONCE, count - done), FIRST_PAIR_DRAW + done * repeats);
    starts.forEach((row, n) => start.set(row, (done * repeats + n) * dimension));
    ends.forEach((row, n) => end.set(row, (done * repeats + n) * dimension));
  }
  return Object.entries({ start, end }).map(([name, values]) => ({
    name,
    shape: [count * repeats, dimension],
    pieces: [values],
  }));
}
