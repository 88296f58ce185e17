import type { Bridge } from "../../math/bridge/bridge.ts";
import { range, type Vector } from "../../math/linalg/vector.ts";
import type { Simulation } from "../../problem/problem.ts";
import { simulationEvents } from "../../problem/simulate.ts";
import { formatCsv } from "../text/csv.ts";
import { npzChunks } from "./npz.ts";

const ROWS_PER_CHUNK = 4096;

/** Chunks come at short intervals, empty if need be, so that whoever writes them can stay responsive. */
export function* pathChunks(
  bridge: Bridge,
  simulation: Simulation,
  times: Vector,
  format: "csv" | "npz",
  onProgress?: (share: number) => void,
): Generator<string | Uint8Array> {
  const { dimension } = bridge;
  function* frames(): Generator<{ t: number; positions: Float64Array }> {
    for (const event of simulationEvents(bridge, simulation, times)) {
      if ("progress" in event) onProgress?.(event.progress);
      yield "progress" in event ? { t: 0, positions: new Float64Array() } : event;
    }
  }
  function* pieces(): Generator<Float64Array> {
    for (const { positions } of frames()) yield positions;
  }

  if (format === "npz") {
    return yield* npzChunks([
      { name: "t", shape: [times.length], pieces: [Float64Array.from(times)] },
      { name: "x", shape: [times.length, simulation.particles, dimension], pieces: pieces() },
    ]);
  }
  yield formatCsv([["t", "particle", ...range(dimension).map((j) => `x${j + 1}`)]]);
  for (const { t, positions } of frames()) {
    // These rows hold only numbers, and there may be millions, so they are joined directly.
    let text = "";
    for (let particle = 0; particle * dimension < positions.length; particle++) {
      text += `${t},${particle},${positions.subarray(particle * dimension, (particle + 1) * dimension).join()}\n`;
      if ((particle + 1) % ROWS_PER_CHUNK > 0) continue;
      yield text;
      text = "";
    }
    yield text;
  }
}
