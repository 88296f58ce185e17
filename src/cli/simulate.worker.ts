/**
 * One thread of `simulate`. It moves its share of the particles, and formats as CSV any block of positions that it is
 * sent.
 */

import { parentPort, workerData } from "node:worker_threads";
import { expose, transfer } from "comlink";
import { pathRows, type PathBlock } from "../formats/export/paths.ts";
import { solveBridge } from "../math/bridge/bridge.ts";
import type { Vector } from "../math/linalg/vector.ts";
import type { BridgeProblem } from "../math/model.ts";
import type { SimulationPart } from "../problem/simulate.ts";
import { stepTableFor } from "../problem/step-table.ts";
import { simulationEvents } from "../simulation/events.ts";

export interface ThreadTask {
  readonly problem: BridgeProblem;
  readonly part: SimulationPart;
  readonly times: Vector;
}

const { problem, part, times, port } = workerData as ThreadTask & { port: MessagePort };
const bridge = solveBridge(problem);
const events = simulationEvents(stepTableFor(bridge, part), part, times);

const simulator = {
  /**
   * Advances this thread's particles to the next requested time, and returns their positions. Posts its progress on the
   * way.
   */
  nextBlock(): PathBlock {
    for (let next = events.next(); !next.done; next = events.next()) {
      if ("progress" in next.value) {
        parentPort?.postMessage(next.value.progress);
      } else {
        const block = { ...next.value, firstParticle: part.firstParticle ?? 0, dimension: bridge.dimension };
        return transfer(block, [block.positions.buffer]);
      }
    }
    throw new RangeError("There is no further time.");
  },

  rowsOf(block: PathBlock): Uint8Array {
    const bytes = new TextEncoder().encode(pathRows(block));
    return transfer(bytes, [bytes.buffer]);
  },
};

export type Simulator = typeof simulator;

expose(simulator, port);
