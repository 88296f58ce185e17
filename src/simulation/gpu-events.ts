import type { Vector } from "../math/linalg/vector.ts";
import type { StepTable } from "../math/particles/step-table.ts";
import { counted, InputError } from "../problem/input-error.ts";
import { scheduleOf, type ParticlesToMove, type SimulationEvent } from "./events.ts";
import { compileSteps, GpuCloud, maxParticlesOn } from "./gpu-cloud.ts";
import { gpuChunkOf, gpuPlanOf } from "./gpu-table.ts";
import { GPU_SPEED, SpeedEstimate } from "./speed.ts";

/** The events of `simulationEvents`: the same particles on the same noise, in float32. It needs no canvas and no worker. */
export async function* gpuSimulationEvents(
  device: GPUDevice,
  table: StepTable,
  simulation: ParticlesToMove,
  times: Vector,
): AsyncGenerator<SimulationEvent> {
  const { seed, particles, firstParticle } = simulation;
  const plan = gpuPlanOf(table, seed);
  const most = maxParticlesOn(device, plan);
  if (particles > most) {
    const cause = `is ${particles}, and this GPU holds ${counted(most, "particle")} of this problem`;
    throw new InputError(["particles"], cause, "Simulate them in parts, each from its own first particle");
  }
  const speed = new SpeedEstimate(GPU_SPEED);
  const cloud = new GpuCloud(device);
  try {
    cloud.reset(plan, await compileSteps(device, plan, "advance"), particles, firstParticle);
    for (const task of scheduleOf(table, simulation, times, speed)) {
      if ("t" in task) {
        cloud.look(gpuChunkOf(table.partialStep(task.t)));
        yield { t: task.t, positions: await cloud.readPositions() };
      } else {
        if (!cloud.holds(task.from)) cloud.loadChunk(gpuChunkOf(table.chunkWith(task.from)));
        const began = performance.now();
        cloud.advance(task.from, task.to);
        await device.queue.onSubmittedWorkDone();
        speed.record(task.cost, performance.now() - began);
        yield { progress: task.progress };
      }
    }
  } finally {
    cloud.destroy();
  }
}
