import { range, type Vector } from "../../math/linalg/vector.ts";
import type { StepTable } from "../../math/particles/step-table.ts";
import type { SimulationPart } from "../../problem/simulate.ts";
import { simulationEvents } from "../../simulation/events.ts";
import { formatCsv } from "../text/csv.ts";
import { npzChunks } from "./npz.ts";

/**
 * The positions of consecutive particles at one time. A block has all that is needed to format its CSV rows
 * (`t,particle,x1,…`), so any thread can format it.
 */
export interface PathBlock {
  readonly t: number;
  readonly firstParticle: number;
  readonly dimension: number;
  /** One row of coordinates per particle. */
  readonly positions: Float64Array;
}

const COORDINATES_PER_BLOCK = 2 ** 13;

/** Splits a block into smaller blocks, so that the CSV text of each is short. */
export function* shortBlocks({ t, firstParticle, dimension, positions }: PathBlock): Generator<PathBlock> {
  const length = dimension * Math.ceil(COORDINATES_PER_BLOCK / dimension);
  for (let at = 0; at < positions.length; at += length)
    yield { t, firstParticle: firstParticle + at / dimension, dimension, positions: positions.slice(at, at + length) };
}

/** Formats a block as CSV rows. It bypasses the CSV library for speed, which is safe because the cells are numbers. */
export function pathRows({ t, firstParticle, dimension, positions }: PathBlock): string {
  let text = "";
  for (let at = 0, particle = firstParticle; at < positions.length; at += dimension, particle++)
    text += `${t},${particle},${positions.subarray(at, at + dimension).join()}\n`;
  return text;
}

export type PathFormat = "csv" | "npz";

export const pathHeader = (dimension: number): string =>
  formatCsv([["t", "particle", ...range(dimension).map((j) => `x${j + 1}`)]]);

/** Streams the `.npz` file of paths. `pieces` holds the positions, ordered by time and then by particle. */
const pathArchive = (
  times: Vector,
  particles: number,
  dimension: number,
  pieces: Iterable<Float64Array>,
): Generator<Uint8Array> =>
  npzChunks([
    { name: "t", shape: [times.length], pieces: [Float64Array.from(times)] },
    { name: "x", shape: [times.length, particles, dimension], pieces },
  ]);

/** Like `pathArchive`, but the positions arrive asynchronously. */
export async function* awaitedPathArchive(
  times: Vector,
  particles: number,
  dimension: number,
  source: AsyncIterator<Float64Array>,
): AsyncGenerator<Uint8Array> {
  let arrived: IteratorResult<Float64Array> | undefined;
  let isWaiting = false;
  function* pieces(): Generator<Float64Array> {
    for (;;) {
      // The zip writer is synchronous and cannot await the next piece. Yielding an empty piece returns control to the
      // loop below, which can await it.
      isWaiting = true;
      while (isWaiting) yield new Float64Array();
      if (!arrived || arrived.done) return;
      yield arrived.value;
    }
  }
  try {
    for (const chunk of pathArchive(times, particles, dimension, pieces())) {
      yield chunk;
      if (isWaiting) [arrived, isWaiting] = [await source.next(), false];
    }
  } finally {
    await source.return?.();
  }
}

/**
 * Runs a simulation and streams its paths as CSV or `.npz`. It yields often, with an empty chunk if no data is ready,
 * so that the caller stays responsive.
 */
export function* pathChunks(
  table: StepTable,
  simulation: SimulationPart,
  times: Vector,
  format: PathFormat,
  onProgress?: (share: number) => void,
): Generator<string | Uint8Array> {
  const { dimension } = table.bridge;
  const { particles, firstParticle = 0 } = simulation;
  function* frames(): Generator<{ t: number; positions: Float64Array }> {
    for (const event of simulationEvents(table, simulation, times)) {
      if ("progress" in event) onProgress?.(event.progress);
      yield "progress" in event ? { t: 0, positions: new Float64Array() } : event;
    }
  }
  function* pieces(): Generator<Float64Array> {
    for (const { positions } of frames()) yield positions;
  }

  if (format === "npz") return yield* pathArchive(times, particles, dimension, pieces());
  yield pathHeader(dimension);
  for (const frame of frames()) {
    if (frame.positions.length === 0) yield "";
    for (const block of shortBlocks({ ...frame, firstParticle, dimension })) yield pathRows(block);
  }
}
