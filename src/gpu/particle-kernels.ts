/** Assembles and compiles the shader that moves particles. WGSL has no imports, so its parts are joined as text. */

import { integratorNamed } from "../math/integrators/index.ts";
import { range } from "../math/linalg/vector.ts";
import { DRIFT_RECORDS } from "../math/particles/drift-row.ts";
import { ENDPOINT_RECORDS } from "../math/particles/endpoints.ts";
import type { Integrator, TableShape } from "../math/particles/integrator.ts";
import type { Sizes } from "../math/particles/table-layout.ts";
import type { RunInfo } from "../render/worker/render-worker.ts";
import { SPRITE_RECORDS } from "../render/worker/sprite-table.ts";
import drift from "../wgsl/drift.wgsl?raw";
import endpoints from "../wgsl/endpoints.wgsl?raw";
import noise from "../wgsl/noise.wgsl?raw";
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

export type ParticleCompiler = (run: Pick<RunInfo, "integrator" | "shape">) => Promise<ParticleKernels>;

/** `drift.wgsl` unrolls its loop for up to this many components. */
const MAX_KNOWN_COMPONENTS = 4;

/** Compiles the kernels once per integrator and set of constants. No other edit needs a new pipeline. */
export function particleCompiler(device: GPUDevice): ParticleCompiler {
  const compiled = new Map<string, Promise<ParticleKernels>>();
  return ({ integrator: name, shape }) => {
    const integrator = integratorNamed(name);
    const constants = constantsOf(integrator, shape);
    const key = name + constants;
    const kernels = compiled.get(key) ?? compile(device, integrator, shape.sizes, constants);
    compiled.set(key, kernels);
    return kernels;
  };
}

function constantsOf({ shader, needsEnd }: Integrator, { sizes, hasRandomStart, groupSizes }: TableShape): string {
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
  { name, shader }: Integrator,
  sizes: Sizes,
  constants: string,
): Promise<ParticleKernels> {
  const takeStep = INTEGRATOR_FILES[`./${shader.file}`];
  if (!takeStep) throw new Error(`The integrator ${name} needs the file src/wgsl/integrators/${shader.file}.`);
  const records = [...ENDPOINT_RECORDS, ...DRIFT_RECORDS, ...SPRITE_RECORDS, ...shader.records];
  const parts = [
    constants,
    structs,
    noise,
    softmax,
    ranking,
    sizes.lane === 2 ? planeAlgebra : spaceAlgebra,
    ...records.map((record) => accessorsOf(record, sizes)),
    endpoints,
    responsibilities,
    shader.usesDrift ? drift : "",
    takeStep,
    sprite,
    particles,
  ];
  const label = `${name}, d = ${sizes.dimension}`;
  const module = device.createShaderModule({ label, code: parts.join("\n") });
  const pipelineOf = (entryPoint: string): Promise<GPUComputePipeline> =>
    device.createComputePipelineAsync({ label, layout: "auto", compute: { module, entryPoint } });
  const [advance, show] = await Promise.all(["advance", "show"].map(pipelineOf));
  let leap: Promise<GPUComputePipeline> | undefined;
  return { advance, show, leap: () => (leap ??= pipelineOf("leap")) };
}
