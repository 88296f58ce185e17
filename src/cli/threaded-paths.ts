/**
 * Writes the same bytes as `pathChunks`, but uses several threads. A path depends only on the seed and the particle's
 * number, so each thread takes a range of consecutive particles, and their positions are joined in order.
 */

import {
  awaitedPathArchive,
  pathHeader,
  shortBlocks,
  type PathBlock,
  type PathFormat,
} from "../formats/export/paths.ts";
import { range, sum, type Vector } from "../math/linalg/vector.ts";
import { dimensionOf, type BridgeProblem } from "../math/model.ts";
import type { SimulationPart } from "../problem/simulate.ts";
import { SimulationThread } from "./simulation-thread.ts";
import type { ThreadPlan } from "./thread-plan.ts";

/**
 * How many blocks are queued for each thread to format. The queue keeps the threads busy, and its limit bounds the
 * memory if the reader is slow.
 */
const BLOCKS_AHEAD = 4;

export async function* threadedPathChunks(
  problem: BridgeProblem,
  simulation: SimulationPart,
  times: Vector,
  format: PathFormat,
  { workers, textShare }: ThreadPlan,
  onProgress: (share: number) => void,
): AsyncGenerator<string | Uint8Array> {
  const dimension = dimensionOf(problem);
  const { particles } = simulation;
  const threads: SimulationThread[] = [];
  const moved = range(workers).map(() => 0);
  let written = 0;
  const report = (): void =>
    onProgress(((1 - textShare) * sum(moved)) / workers + (textShare * written) / (times.length * particles));
  try {
    for (const [n, part] of partsOf(simulation, workers).entries()) {
      const thread = new SimulationThread({ problem, part, times }, (share) => {
        moved[n] = share;
        report();
      });
      threads.push(thread);
    }
    if (format === "npz")
      return yield* awaitedPathArchive(times, particles, dimension, piecesOf(threads, times.length));
    yield pathHeader(dimension);
    for (let n = 0; n < times.length; n++) {
      yield* textChunks(threads, await Promise.all(askForBlocks(threads)), (rows) => {
        written += rows;
        report();
      });
    }
  } finally {
    await Promise.all(threads.map((thread) => thread.stop()));
  }
}

function partsOf(simulation: SimulationPart, count: number): SimulationPart[] {
  const { particles, firstParticle = 0 } = simulation;
  const edge = (n: number): number => Math.floor((n * particles) / count);
  return range(count).map((n) => ({
    ...simulation,
    firstParticle: firstParticle + edge(n),
    particles: edge(n + 1) - edge(n),
  }));
}

const askForBlocks = (threads: readonly SimulationThread[]): Promise<PathBlock>[] =>
  threads.map((thread) => thread.call((simulator) => simulator.nextBlock()));

/**
 * Formats the positions as CSV, handing short blocks to the threads in rotation. If each thread formatted its own
 * particles, it would have to hold all that text until the earlier threads' text was written.
 */
async function* textChunks(
  threads: readonly SimulationThread[],
  parts: readonly PathBlock[],
  onRows: (count: number) => void,
): AsyncGenerator<Uint8Array> {
  const ahead: Promise<Uint8Array>[] = [];
  let turn = 0;
  for (const part of parts) {
    for (const block of shortBlocks(part)) {
      ahead.push(threads[turn++ % threads.length].call((simulator) => simulator.rowsOf(block)));
      onRows(block.positions.length / block.dimension);
      if (ahead.length > BLOCKS_AHEAD * threads.length) yield* ahead.splice(0, 1);
    }
  }
  yield* ahead;
}

/** Yields the positions at each time. The threads compute the next time while the current one is being written. */
async function* piecesOf(threads: readonly SimulationThread[], timeCount: number): AsyncGenerator<Float64Array> {
  let coming = askForBlocks(threads);
  for (let n = 1; n <= timeCount; n++) {
    const arrived = await Promise.all(coming);
    if (n < timeCount) coming = askForBlocks(threads);
    for (const { positions } of arrived) yield positions;
  }
}
