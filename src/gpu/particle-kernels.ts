/** Assembles and compiles the shader that moves particles. WGSL has no imports, so its parts are joined as text. */

import { range } from "../math/linalg/vector.ts";
import type { RunInfo } from "../render/worker/render-worker.ts";
import drift from "../wgsl/drift.wgsl?raw";
import endpoints from "../wgsl/endpoints.wgsl?raw";
import noise from "../wgsl/noise.wgsl?raw";
import pairs from "../wgsl/pairs.wgsl?raw";
import particles from "../wgsl/particles.wgsl?raw";
import planeAlgebra from "../wgsl/plane-algebra.wgsl?raw";
import ranking from "../wgsl/ranking.wgsl?raw";
import responsibilities from "../wgsl/responsibilities.wgsl?raw";
import softmax from "../wgsl/softmax.wgsl?raw";
import spaceAlgebra from "../wgsl/space-algebra.wgsl?raw";
import sprite from "../wgsl/sprite.wgsl?raw";
import structs from "../wgsl/structs.wgsl?raw";
import { accessorsOf } from "./record-accessors.ts";

const INTEGRATOR_FILES = import.meta.glob<string>("./*.wgsl", {
  base: "../wgsl/integrators",
  query: "?raw",
  import: "default",
  eager: true,
});

export const WORKGROUP = 64;

/** The entry points of `particles.wgsl`. */
export interface ParticleKernels {
  readonly advance: GPUComputePipeline;
  readonly show: GPUComputePipeline;
  /** Only a drag needs it, so the first picture does not wait for it. */
  leap(): Promise<GPUComputePipeline>;
}

type KernelInfo = Pick<RunInfo, "shader" | "needsEnd" | "shape">;

export type ParticleCompiler = (run: KernelInfo) => Promise<ParticleKernels>;

/** `drift.wgsl` unrolls its loop for up to this many components. */
const MAX_KNOWN_COMPONENTS = 4;

/** Compiles the kernels once per integrator and set of constants. No other edit needs a new pipeline. */
export function particleCompiler(device: GPUDevice): ParticleCompiler {
  const compiled = new Map<string, Promise<ParticleKernels>>();
  return (run) => {
    const constants = constantsOf(run);
    const key = run.shader.file + constants;
    const kernels = compiled.get(key) ?? compile(device, run, constants);
    compiled.set(key, kernels);
    return kernels;
  };
}

function constantsOf({ shader, needsEnd, shape: { sizes, hasRandomStart, groupSizes } }: KernelInfo): string {
  const opens = groupSizes.flatMap((size) => range(size).map((member) => member === 0));
  const known = shader.usesDrift && sizes.lane === 2 && opens.length <= MAX_KNOWN_COMPONENTS ? opens : [];
  return `
    const WORKGROUP = ${WORKGROUP};
    const DIMENSION = ${sizes.dimension}u;
    const HAS_RANDOM_START = ${hasRandomStart};
    const NEEDS_END = ${needsEnd};
    const KNOWN_COMPONENTS = ${known.length}u;
    const OPENS_GROUP = array(${range(MAX_KNOWN_COMPONENTS).map((k) => known[k] ?? false)});`;
}

async function compile(
  device: GPUDevice,
  { shader, shape: { sizes, followsField } }: KernelInfo,
  constants: string,
): Promise<ParticleKernels> {
  const takeStep = INTEGRATOR_FILES[`./${shader.file}`];
  if (!takeStep) throw new Error(`An integrator needs the file src/wgsl/integrators/${shader.file}.`);
  const parts = [
    constants,
    structs,
    noise,
    softmax,
    ranking,
    sizes.lane === 2 ? planeAlgebra : spaceAlgebra,
    ...shader.records.map((record) => accessorsOf(record, sizes)),
    endpoints,
    followsField ? pairs : responsibilities,
    shader.usesDrift ? drift : "",
    takeStep,
    sprite,
    particles,
  ];
  const label = `${shader.file}, d = ${sizes.dimension}`;
  const module = device.createShaderModule({ label, code: parts.join("\n") });
  const pipelineOf = (entryPoint: string): Promise<GPUComputePipeline> =>
    device.createComputePipelineAsync({ label, layout: "auto", compute: { module, entryPoint } });
  const [advance, show] = await Promise.all(["advance", "show"].map(pipelineOf));
  let leap: Promise<GPUComputePipeline> | undefined;
  return { advance, show, leap: () => (leap ??= pipelineOf("leap")) };
}
