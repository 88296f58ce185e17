/**
 * Generates the functions of `space-algebra.wgsl` and `unstaged.wgsl` for one fixed dimension, with their loops
 * unrolled. On a hardware GPU, an array that is indexed in a loop cannot stay in registers. So here a vector is a
 * struct with one named field per lane of four numbers.
 *
 * The threads of a workgroup all multiply by the same matrices. `stage(at)` copies one matrix into workgroup memory,
 * and `apply_staged(at, v)` reads it from there until the next `stage`. Every thread must reach each `stage` with the
 * same `at`, so no thread may return early. Shaders return early only if `must_continue(has_work)` is false, and in this
 * version it is always true.
 */

import { range } from "../math/linalg/vector.ts";

/** Threads per workgroup. */
export const STAGING_WORKGROUP = 128;

/**
 * Returns the WGSL for vectors that consist of `laneCount` vec4 values. Its products first copy the matrix into
 * workgroup memory. That works up to 64 dimensions, where a matrix exactly fills the 16 kB that every adapter has.
 */
export function unrolledAlgebra(laneCount: number): string {
  const lanes = range(laneCount);
  const vectorOf = (lane: (i: number) => string): string => `Vector(${lanes.map(lane).join(", ")})`;
  /**
   * The WGSL for a 4 × 4 block of a matrix: lane i of four consecutive columns. The first of the columns begins at lane
   * `first`.
   */
  const block = (read: (offset: number) => string, first: number, i: number): string =>
    `mat4x4f(${range(4)
      .map((column) => read(first + column * laneCount + i))
      .join(", ")})`;
  const fromTile = (offset: number): string => `tile[${offset}]`;
  const stagedProduct = (firstLaneOf: (i: number) => number): string =>
    vectorOf((i) =>
      lanes
        .slice(firstLaneOf(i))
        .map((j) => `${block(fromTile, 4 * j * laneCount, i)} * v.x${j}`)
        .join(" + "),
    );
  const fromTable = (offset: number): string => `table[top + ${offset}u]`;
  const matrixLanes = 4 * laneCount ** 2;

  // `apply` and `normal_vector` run about once per step, and keep a loop each so that the shader compiles quickly.
  return `
alias Lane = vec4f;
struct Vector { ${lanes.map((i) => `x${i}: vec4f`).join(", ")} }
var<workgroup> tile: array<vec4f, ${matrixLanes}>;

fn stage(at: u32) {
  workgroupBarrier();
  for (var n = thread; n < ${matrixLanes}u; n += WORKGROUP) { tile[n] = table[at + n]; }
  workgroupBarrier();
}
fn must_continue(has_work: bool) -> bool { return true; }
fn apply_staged(at: u32, v: Vector) -> Vector { return ${stagedProduct(() => 0)}; }
fn apply_staged_upper(at: u32, v: Vector) -> Vector { return ${stagedProduct((i) => i)}; }

fn apply(at: u32, v: Vector) -> Vector {
  var factors = array(${lanes.map((i) => `v.x${i}`).join(", ")});
  var out: Vector;
  for (var j = 0u; j < ${laneCount}u; j++) {
    let top = at + ${4 * laneCount}u * j;
    out = ${vectorOf((i) => `out.x${i} + ${block(fromTable, 0, i)} * factors[j]`)};
  }
  return out;
}

fn load_vector(at: u32) -> Vector { return ${vectorOf((i) => `table[at + ${i}u]`)}; }
fn scale(a: f32, v: Vector) -> Vector { return ${vectorOf((i) => `a * v.x${i}`)}; }
fn combine(a: f32, u: Vector, b: f32, v: Vector) -> Vector { return ${vectorOf((i) => `a * u.x${i} + b * v.x${i}`)}; }
fn add(u: Vector, v: Vector) -> Vector { return combine(1.0, u, 1.0, v); }
fn inner(u: Vector, v: Vector) -> f32 { return ${lanes.map((i) => `dot(u.x${i}, v.x${i})`).join(" + ")}; }

fn normal_vector(seed: u32, particle: u32, draw: u32) -> Vector {
  var pairs: array<vec2f, ${2 * laneCount}>;
  for (var n = 0u; n < ${2 * laneCount}u; n++) { pairs[n] = normal_pair(seed, particle, draw, n); }
  return ${vectorOf((i) => `vec4f(pairs[${2 * i}], pairs[${2 * i + 1}])`)};
}`;
}
