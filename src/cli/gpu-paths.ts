/** Writes the same output as `pathChunks`, but simulates on a GPU, with bounded memory for any number of particles. */

import { randomUUID } from "node:crypto";
import { open, rm, type FileHandle } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { awaitedPathArchive, pathHeader, pathRows, shortBlocks, type PathFormat } from "../formats/export/paths.ts";
import type { Vector } from "../math/linalg/vector.ts";
import type { StepTable } from "../math/particles/step-table.ts";
import { messageOf } from "../problem/input-error.ts";
import type { SimulationPart } from "../problem/simulate.ts";
import { gpuSimulationEvents } from "../simulation/gpu-events.ts";

export async function* gpuPathChunks(
  device: GPUDevice,
  table: StepTable,
  simulation: SimulationPart,
  times: Vector,
  format: PathFormat,
  onProgress: (share: number) => void,
): AsyncGenerator<string | Uint8Array> {
  const { dimension } = table.bridge;
  const { particles, firstParticle = 0 } = simulation;
  const pieces = piecesInOrder(device, table, simulation, times, onProgress);
  if (format === "npz") return yield* awaitedPathArchive(times, particles, dimension, pieces);
  yield pathHeader(dimension);
  let rows = 0;
  for await (const positions of pieces) {
    const t = times[Math.floor(rows / particles)];
    for (const block of shortBlocks({ t, firstParticle: firstParticle + (rows % particles), dimension, positions }))
      yield pathRows(block);
    rows += positions.length / dimension;
  }
}

/**
 * Yields the positions in order of time, in pieces that each belong to one time. The GPU finishes one batch of
 * particles at all times before the next batch, so pieces that arrive early are kept in a temporary file.
 */
async function* piecesInOrder(
  device: GPUDevice,
  table: StepTable,
  simulation: SimulationPart,
  times: Vector,
  onProgress: (share: number) => void,
): AsyncGenerator<Float64Array> {
  const waiting: { row: number; at: number; length: number }[] = [];
  let file: FileHandle | undefined;
  let nextRow = 0;
  let fileBytes = 0;
  try {
    for await (const event of gpuSimulationEvents(device, table, simulation, times)) {
      if ("progress" in event) {
        onProgress(event.progress);
        continue;
      }
      const { timeIndex, particlesBefore, positions } = event;
      const row = timeIndex * simulation.particles + particlesBefore;
      if (row === nextRow) {
        nextRow += positions.length / table.bridge.dimension;
        yield positions;
      } else {
        file ??= await namelessFile().catch(explainNoRoom);
        await file.appendFile(new Uint8Array(positions.buffer)).catch(explainNoRoom);
        waiting.push({ row, at: fileBytes, length: positions.length });
        fileBytes += positions.byteLength;
      }
    }
    for (const { at, length } of waiting.sort((a, b) => a.row - b.row)) {
      const positions = new Float64Array(length);
      await file?.read(positions, 0, positions.byteLength, at);
      yield positions;
    }
  } finally {
    await file?.close();
  }
}

/** Opens a temporary file and unlinks it at once, so that nothing is left behind however the process ends. */
async function namelessFile(): Promise<FileHandle> {
  const path = join(tmpdir(), `bridge-lab-${randomUUID()}`);
  const file = await open(path, "wx+", 0o600);
  await rm(path);
  return file;
}

function explainNoRoom(cause: unknown): never {
  throw new Error(
    `With this many particles, positions at later times are stored in ${tmpdir()} until they are written, and storing them failed (${messageOf(cause)}). Set TMPDIR to another folder, or ask for one time per run.`,
    { cause },
  );
}
