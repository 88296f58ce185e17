/**
 * Assembles and compiles the shaders that work on particles. WGSL has no imports, so their files are joined as text.
 */

import type { TableShape } from "../math/particles/step-table.ts";
import type { Shader } from "../math/stepping/scheme.ts";
import type { RecordLayout, Sizes } from "../math/stepping/table-layout.ts";
import { isSame } from "../problem/problem.ts";
import { isSoftware } from "./device.ts";
import { WORKGROUP } from "./dispatches.ts";
import { STAGING_WORKGROUP, unrolledAlgebra } from "./unrolled-algebra.ts";

/** The text of every file in `src/wgsl`, under a name such as `./fields/summed.wgsl`. */
export const WGSL_FILES = import.meta.glob<string>("./**/*.wgsl", {
  base: "../wgsl",
  query: "?raw",
  import: "default",
  eager: true,
});

export function wgslOf(file: string): string {
  const text = WGSL_FILES[`./${file}`];
  if (text === undefined) throw new Error(`A shader needs the file src/wgsl/${file}, which does not exist.`);
  return text;
}

export interface Program {
  /**
   * The WGSL files that are included without renaming. One of them declares the entry points and the buffer `table`.
   */
  readonly files: readonly string[];
  /** The layouts of the step table records that `files` read. */
  readonly records: readonly RecordLayout[];
  readonly constants?: Shader["constants"];
  /** Further shaders to include, by name. In each, the prefix `this_` is replaced by that name and an underscore. */
  readonly parts: Readonly<Record<string, Shader>>;
}

/**
 * Vectors with at least this many numbers get unrolled code. For shorter vectors, the driver unrolls the loops by
 * itself.
 */
const UNROLLED_FROM = 16;

/** A compiled program, and how many particles one of its workgroups takes. */
export interface Kernel {
  readonly pipeline: GPUComputePipeline;
  readonly workgroup: number;
}

/**
 * Compiles an entry point. Loops over long vectors are unrolled only for a hardware GPU, where that keeps the vectors
 * in registers. A software adapter gains nothing from unrolling.
 */
export async function compileKernel(
  device: GPUDevice,
  program: Program,
  shape: TableShape,
  entryPoint: string,
): Promise<Kernel> {
  const unrolled = shape.sizes.vector >= UNROLLED_FROM && !isSoftware(device);
  const pipeline = await computePipeline(device, link(program, shape, unrolled), entryPoint);
  return { pipeline, workgroup: workgroupOf(unrolled) };
}

const workgroupOf = (unrolled: boolean): number => (unrolled ? STAGING_WORKGROUP : WORKGROUP);

/** The program's whole text, with the structs, the softmax and the vector algebra for the table's dimension. */
export function link(program: Program, { sizes, hasRandomStart }: TableShape, unrolled = false): string {
  const parts = partsOf(program, "");
  const records = distinctRecords([program, ...parts].flatMap(({ records = [] }) => records));
  const common = {
    WORKGROUP: `${workgroupOf(unrolled)}`,
    DIMENSION: `${sizes.dimension}u`,
    HAS_RANDOM_START: `${hasRandomStart}`,
  };
  const looped = [sizes.lane === 2 ? "plane-algebra.wgsl" : "space-algebra.wgsl", "unstaged.wgsl"];
  return [
    ...declarationsOf({ ...common, ...program.constants }, ""),
    ...records.flatMap((record) => accessorsOf(record, sizes)),
    ...(unrolled ? [unrolledAlgebra(sizes.vector / sizes.lane)] : looped.map(wgslOf)),
    ...["structs.wgsl", "noise.wgsl", "softmax.wgsl", "threads.wgsl", ...program.files].map(wgslOf),
    ...parts.flatMap(({ file, constants, prefix }) => [
      ...declarationsOf(constants, prefix),
      wgslOf(file).replace(/\bthis_/g, prefix),
    ]),
  ].join("\n");
}

/** Lists a shader's parts and all their nested parts, each with the prefix that its names get. */
function partsOf({ parts = {} }: Pick<Shader, "parts">, prefix: string): (Shader & { prefix: string })[] {
  return Object.entries(parts).flatMap(([name, part]) => [
    { ...part, prefix: `${prefix}${name}_` },
    ...partsOf(part, `${prefix}${name}_`),
  ]);
}

/**
 * Removes duplicate records. Several parts may read the same record, but record names are global to the shader, so this
 * throws if two different records have the same name.
 */
function distinctRecords(records: readonly RecordLayout[]): RecordLayout[] {
  const byName = new Map(records.map((record) => [record.name, record]));
  const clash = records.find((record) => !isSame(record, byName.get(record.name)));
  if (clash) throw new Error(`Two different records of one shader are named "${clash.name}". Rename one of them.`);
  return [...byName.values()];
}

const declarationsOf = (constants: Shader["constants"] = {}, prefix: string): string[] =>
  Object.entries(constants).map(([name, value]) => `const ${prefix}${name} = ${value};`);

/**
 * Generates the WGSL functions that read a `TableRecord`, so that no shader hard-codes an offset. A lane is one element
 * of the buffer `table`. For a record named `exact` that begins at lane `at`, the functions are:
 *
 *     a scalar h       fn exact_h(at) -> f32
 *     an offset next   fn exact_next(at) -> u32                         in lanes
 *     a vector a       fn exact_a(at) -> Vector
 *     a matrix U       fn exact_U_times(at, v: Vector) -> Vector        the product U v
 *                      fn exact_U_stage(at), fn exact_U_staged_times    the same, as `unrolled-algebra.ts` explains
 *     its length       const EXACT_LENGTH                               in lanes
 */
function accessorsOf(record: RecordLayout, sizes: Sizes): string[] {
  const functions = record.fields.map(({ name, kind, offset }) => {
    const accessor = `${record.name}_${name}`;
    const lane = `at + ${Math.floor(offset / sizes.lane)}u`;
    const number = `table[${lane}].${"xyzw"[offset % sizes.lane]}`;
    const products = (
      staged: string,
    ): string => `fn ${accessor}_times(at: u32, v: Vector) -> Vector { return apply(${lane}, v); }
fn ${accessor}_stage(at: u32) { stage(${lane}); }
fn ${accessor}_staged_times(at: u32, v: Vector) -> Vector { return ${staged}(${lane}, v); }`;
    return {
      scalar: `fn ${accessor}(at: u32) -> f32 { return ${number}; }`,
      offset: `fn ${accessor}(at: u32) -> u32 { return u32(i32(${number} * ${1 / sizes.lane})); }`,
      vector: `fn ${accessor}(at: u32) -> Vector { return load_vector(${lane}); }`,
      matrix: products("apply_staged"),
      upper: products("apply_staged_upper"),
    }[kind];
  });
  return [`const ${record.name.toUpperCase()}_LENGTH = ${record.length / sizes.lane}u;`, ...functions];
}

const compiled = new WeakMap<GPUDevice, Map<string, Promise<GPUComputePipeline>>>();

/** Compiles each text once per device. Most edits change only the table, and so need no new pipeline. */
export function computePipeline(device: GPUDevice, code: string, entryPoint: string): Promise<GPUComputePipeline> {
  const known = compiled.get(device) ?? new Map<string, Promise<GPUComputePipeline>>();
  const pipeline = known.get(entryPoint + code) ?? compile(device, code, entryPoint);
  compiled.set(device, known.set(entryPoint + code, pipeline));
  return pipeline;
}

/**
 * Compiles a pipeline. On failure, WebGPU's own error says only that the module is invalid, and a line number means
 * little in joined files. So the error thrown here quotes the faulty line.
 */
async function compile(device: GPUDevice, code: string, entryPoint: string): Promise<GPUComputePipeline> {
  const module = device.createShaderModule({ label: entryPoint, code });
  try {
    return await device.createComputePipelineAsync({
      label: entryPoint,
      layout: "auto",
      compute: { module, entryPoint },
    });
  } catch (cause) {
    const fault = (await module.getCompilationInfo()).messages.find(({ type }) => type === "error");
    if (!fault) throw cause;
    throw new Error(`A shader does not compile: ${fault.message}, in "${code.split("\n")[fault.lineNum - 1]}"`, {
      cause,
    });
  }
}
