import { Bindings, Storage } from "../gpu/buffers.ts";
import { requestDevice } from "../gpu/device.ts";
import { WORKGROUP } from "../gpu/dispatches.ts";
import { computePipeline, wgslOf } from "../gpu/link.ts";
import { solveBridge } from "../math/bridge/bridge.ts";
import { euler } from "../math/integrators/euler.ts";
import { Cloud } from "../math/particles/cloud.ts";
import { StepTable } from "../math/particles/step-table.ts";
import { e1Baseline } from "../problem/presets/e1.ts";
import { simulationEvents } from "../simulation/events.ts";
import { compileSteps, GpuCloud } from "../simulation/gpu-cloud.ts";
import { gpuChunkOf, gpuPlanOf } from "../simulation/gpu-table.ts";
import { medians, type Result } from "./measure.ts";
import noiseOnly from "./noise-only.wgsl?raw";
import { plainLoop } from "./plain-loop.ts";

const PARTICLES = 65_536;
const STEPS = 600;
const problem = e1Baseline();

/**
 * Returns two functions, which run the Euler kernel and the noise-only kernel. Each resolves when the GPU has finished.
 */
async function gpuWorks(device: GPUDevice, table: StepTable): Promise<(() => Promise<unknown>)[]> {
  const plan = gpuPlanOf(table, 0);
  const cloud = new GpuCloud(device);
  cloud.reset(plan, await compileSteps(device, plan, "advance"), PARTICLES);
  cloud.loadChunk(gpuChunkOf(table.chunkWith(0)));
  const out = new Storage(device, "noise");
  out.reserve(8 * PARTICLES);
  const code = `const STEPS = ${STEPS}u;\n${wgslOf("noise.wgsl")}\n${noiseOnly}`;
  const pipeline = await computePipeline(device, code, "wander");
  const bindings = new Bindings(device);
  return [() => cloud.advance(0, STEPS), () => bindings.dispatch(pipeline, [out], PARTICLES / WORKGROUP)].map(
    (submit) => () => {
      submit();
      return device.queue.onSubmittedWorkDone();
    },
  );
}

export async function* particleCases(): AsyncGenerator<Result> {
  const table = new StepTable(solveBridge(problem), euler, STEPS);
  const onCpu = (count: number): Float64Array => new Cloud(table, { seed: 0, count }).positionsAt(1);
  const expected = onCpu(8);
  if (plainLoop(table.chunkWith(0), 8).some((value, i) => !(Math.abs(value - expected[i]) < 1e-9))) {
    throw new Error("The benchmark's plain loop does not compute the same paths as the CPU back end.");
  }

  const gpu = await requestDevice().catch(() => null);
  const works = [
    () => plainLoop(table.chunkWith(0), PARTICLES),
    () => onCpu(PARTICLES),
    () => [
      ...simulationEvents(new StepTable(solveBridge(problem), euler, STEPS), { particles: PARTICLES, seed: 0 }, [1]),
    ],
    ...(gpu ? await gpuWorks(gpu.device, table) : []),
  ];
  const [plain, cpu, simulated, wgsl, ceiling] = await medians(works, 3, 0);
  gpu?.device.destroy();
  const speed = (name: string, milliseconds: number): Result => ({
    name,
    value: (PARTICLES * STEPS) / milliseconds / 1000,
    unit: "million steps/s",
  });
  yield speed("Plain loop, E1, 65,536 particles × 600 steps", plain);
  yield { name: "CPU back end over the plain loop", value: plain / cpu, unit: "×" };
  yield { name: "The code behind simulate over the plain loop", value: plain / simulated, unit: "×" };
  if (!gpu) return;
  yield speed(`WGSL Euler${gpu.software ? " on the software adapter" : ""}`, wgsl);
  yield { name: "WGSL Euler over the noise-only kernel", value: ceiling / wgsl, unit: "×" };
  yield { name: "WGSL Euler over the plain loop", value: plain / wgsl, unit: "×" };
}
