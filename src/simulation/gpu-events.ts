/**
 * The simulation of `events.ts` on a GPU: the same particles on the same noise, in float32. It needs no canvas and no
 * worker.
 */

import { isSoftware, largestBuffer } from "../gpu/device.ts";
import type { Vector } from "../math/linalg/vector.ts";
import type { StepTable } from "../math/particles/step-table.ts";
import { InputError } from "../problem/input-error.ts";
import { scheduleOf, type ParticlesToMove } from "./events.ts";
import { compileSteps, GpuCloud, maxParticlesOn } from "./gpu-cloud.ts";
import { gpuChunkOf, gpuPlanOf, type GpuPlan } from "./gpu-table.ts";
import { GPU_SPEED, SOFTWARE_GPU_SPEED, SpeedEstimate } from "./speed.ts";

/** Consecutive particles at one of the times. */
export interface GpuBlock {
  readonly timeIndex: number;
  /** How many of the simulation's particles come before these. */
  readonly particlesBefore: number;
  /** One row of coordinates per particle. */
  readonly positions: Float64Array<ArrayBuffer>;
}

/** Positions are read back in blocks of about this many numbers, so that a large batch needs little main memory. */
const BLOCK_LENGTH = 2 ** 22;

/**
 * Simulates in batches of as many particles as the device can hold. Each batch goes through all the times before the
 * next batch starts. So with several batches, the blocks of positions are not in order of time.
 */
export async function* gpuSimulationEvents(
  device: GPUDevice,
  table: StepTable,
  { seed, particles, firstParticle = 0 }: ParticlesToMove,
  times: Vector,
): AsyncGenerator<GpuBlock | { readonly progress: number }> {
  const plan = gpuPlanOf(table, seed);
  checkRoom(device, plan);
  const kernel = await compileSteps(device, plan, "advance");
  const batchSize = Math.ceil(particles / Math.ceil(particles / maxParticlesOn(device, plan)));
  const blockSize = Math.floor(BLOCK_LENGTH / plan.shape.sizes.vector);
  const speed = new SpeedEstimate(isSoftware(device) ? SOFTWARE_GPU_SPEED : GPU_SPEED);
  const cloud = new GpuCloud(device, speed);
  try {
    for (let done = 0; done < particles; done += batchSize) {
      const count = Math.min(batchSize, particles - done);
      await checked(device, () => cloud.reset(plan, kernel, count, firstParticle + done));
      let timeIndex = 0;
      for (const task of scheduleOf(table, { seed, particles: count }, times, speed)) {
        if ("t" in task) {
          await checked(device, () => cloud.look(gpuChunkOf(table.partialStep(task.t))));
          for (let from = 0; from < count; from += blockSize) {
            const positions = checkFinite(await checked(device, () => cloud.readPositions(blockSize, from)), task.t);
            yield { timeIndex, particlesBefore: done + from, positions };
          }
          timeIndex++;
        } else {
          if (!cloud.holds(task.from))
            await checked(device, () => cloud.loadChunk(gpuChunkOf(table.chunkWith(task.from))));
          const began = performance.now();
          await checked(device, () => cloud.advance(task.from, task.to));
          await device.queue.onSubmittedWorkDone();
          speed.record(task.cost, performance.now() - began);
          yield { progress: (done + count * task.progress) / particles };
        }
      }
    }
  } finally {
    cloud.destroy();
  }
}

/**
 * Throws unless the device can hold the table buffer, which contains the endpoints, one chunk of the step table and one
 * more row.
 */
function checkRoom(device: GPUDevice, { endpoints, chunkSteps, shape }: GpuPlan): void {
  const bytes = 4 * (endpoints.data.length + (chunkSteps + 1) * shape.rowLength);
  if (bytes <= largestBuffer(device)) return;
  const [needed, most] = [bytes, largestBuffer(device)].map((size) => Math.ceil(size / 2 ** 20));
  throw new InputError(
    ["The problem"],
    `needs a buffer of ${needed} MiB for its matrices, and this GPU device allows ${most} MiB`,
    "Simulate it on the CPU, or use fewer components",
  );
}

/**
 * Runs `submit`, and throws if any of its GPU commands fails. WebGPU itself does not throw when a command fails, and
 * the result would silently be zeros.
 */
async function checked<Result>(device: GPUDevice, submit: () => Result | Promise<Result>): Promise<Result> {
  const kinds = ["validation", "out-of-memory"] as const;
  for (const kind of kinds) device.pushErrorScope(kind);
  const [result, ...scopes] = await Promise.allSettled([
    (async () => submit())(),
    ...kinds.map(() => device.popErrorScope()),
  ]);
  const fault = scopes.find((scope) => scope.status === "fulfilled" && scope.value);
  if (result.status === "fulfilled" && !fault) return result.value;
  const cause = fault?.status === "fulfilled" ? fault.value : result.status === "rejected" && result.reason;
  // A read from a lost device is rejected with no message.
  const fact = cause?.message?.trim() || "the device was destroyed or lost";
  throw new Error(`The GPU failed (${fact}). Try a new device, fewer particles or the CPU.`, { cause });
}

function checkFinite<Positions extends Float64Array>(positions: Positions, time: number): Positions {
  for (let at = 0; at < positions.length; at++) {
    if (!Number.isFinite(positions[at]))
      throw new InputError(
        ["The problem"],
        `exceeds the range of float32 by t = ${time}`,
        "Simulate it on the CPU, or rescale it",
      );
  }
  return positions;
}
