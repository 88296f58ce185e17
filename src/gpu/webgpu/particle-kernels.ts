import type { TableShape } from "../../math/particles/step-table.ts";
import endpoints from "../../wgsl/endpoints.wgsl?raw";
import euler from "../../wgsl/euler.wgsl?raw";
import exact from "../../wgsl/exact.wgsl?raw";
import noise from "../../wgsl/noise.wgsl?raw";
import particles from "../../wgsl/particles.wgsl?raw";
import planeAlgebra from "../../wgsl/plane-algebra.wgsl?raw";
import softmax from "../../wgsl/softmax.wgsl?raw";
import spaceAlgebra from "../../wgsl/space-algebra.wgsl?raw";
import sprite from "../../wgsl/sprite.wgsl?raw";
import steering from "../../wgsl/steering.wgsl?raw";
import structs from "../../wgsl/structs.wgsl?raw";

export const WORKGROUP = 64;

export interface ParticleKernels {
  readonly advance: GPUComputePipeline;
  readonly show: GPUComputePipeline;
}

/** Compiles the kernels once per dimension, kind of source and integrator; no other edit needs a new pipeline. */
export function particleCompiler(device: GPUDevice): (shape: TableShape) => Promise<ParticleKernels> {
  const compiled = new Map<string, Promise<ParticleKernels>>();
  return (shape) => {
    const key = `${shape.integrator}, d = ${shape.sizes.dimension}, ${shape.spread ? "spread" : "point"} source`;
    const kernels = compiled.get(key) ?? compile(device, key, shape);
    compiled.set(key, kernels);
    return kernels;
  };
}

async function compile(
  device: GPUDevice,
  label: string,
  { integrator, sizes, spread }: TableShape,
): Promise<ParticleKernels> {
  const constants = `const WORKGROUP = ${WORKGROUP}; const DIMENSION = ${sizes.dimension}u; const SPREAD = ${spread};`;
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
