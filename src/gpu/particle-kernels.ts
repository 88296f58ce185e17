import { range } from "../math/linalg/vector.ts";
import type { TableShape } from "../math/particles/step-table.ts";
import endpoints from "../wgsl/endpoints.wgsl?raw";
import euler from "../wgsl/integrators/euler.wgsl?raw";
import exact from "../wgsl/integrators/exact.wgsl?raw";
import noise from "../wgsl/noise.wgsl?raw";
import particles from "../wgsl/particles.wgsl?raw";
import planeAlgebra from "../wgsl/plane-algebra.wgsl?raw";
import steering from "../wgsl/responsibilities.wgsl?raw";
import softmax from "../wgsl/softmax.wgsl?raw";
import spaceAlgebra from "../wgsl/space-algebra.wgsl?raw";
import sprite from "../wgsl/sprite.wgsl?raw";
import structs from "../wgsl/structs.wgsl?raw";

export const WORKGROUP = 64;

export interface ParticleKernels {
  readonly advance: GPUComputePipeline;
  readonly show: GPUComputePipeline;
}

/** `euler.wgsl` writes out this many components. */
const MAX_KNOWN_COMPONENTS = 4;

/** Compiles the kernels once per integrator and set of constants; no other edit needs a new pipeline. */
export function particleCompiler(device: GPUDevice): (shape: TableShape) => Promise<ParticleKernels> {
  const compiled = new Map<string, Promise<ParticleKernels>>();
  return (shape) => {
    const constants = constantsOf(shape);
    const key = shape.integrator + constants;
    const kernels = compiled.get(key) ?? compile(device, constants, shape);
    compiled.set(key, kernels);
    return kernels;
  };
}

function constantsOf({ integrator, sizes, spread, familySizes }: TableShape): string {
  const opens = familySizes.flatMap((size) => range(size).map((member) => member === 0));
  const known = integrator === "euler" && sizes.lane === 2 && opens.length <= MAX_KNOWN_COMPONENTS ? opens : [];
  return `
    const WORKGROUP = ${WORKGROUP};
    const DIMENSION = ${sizes.dimension}u;
    const SPREAD = ${spread};
    const KNOWN_COMPONENTS = ${known.length}u;
    const OPENS_FAMILY = array(${range(MAX_KNOWN_COMPONENTS).map((k) => known[k] ?? false)});`;
}

async function compile(
  device: GPUDevice,
  constants: string,
  { integrator, sizes }: TableShape,
): Promise<ParticleKernels> {
  const label = `${integrator}, d = ${sizes.dimension}`;
  const algebra = sizes.lane === 2 ? planeAlgebra : spaceAlgebra;
  const parts = [
    constants,
    structs,
    noise,
    softmax,
    algebra,
    endpoints,
    steering,
    { euler, exact }[integrator],
    sprite,
    particles,
  ];
  const module = device.createShaderModule({ label, code: parts.join("\n") });
  const [advance, show] = await Promise.all(
    ["advance", "show"].map((entryPoint) =>
      device.createComputePipelineAsync({ label, layout: "auto", compute: { module, entryPoint } }),
    ),
  );
  return { advance, show };
}
