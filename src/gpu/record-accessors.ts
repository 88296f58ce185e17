/**
 * Writes the WGSL that reads a `TableRecord`, so that no shader has an offset of its own. For a record named `exact`,
 * with `at` the lane where it begins:
 *
 *     a scalar h      fn exact_h(at) -> f32
 *     a vector a      fn exact_a(at) -> Vector
 *     a matrix U      fn exact_U_times(at, v: Vector) -> Vector        the product U v
 *     its length      const EXACT_LENGTH                               in lanes
 */

import type { RecordLayout, Sizes } from "../math/particles/table-layout.ts";

export function accessorsOf(record: RecordLayout, sizes: Sizes): string {
  const functions = record.fields.map(({ name, kind, offset }) => {
    const accessor = `${record.name}_${name}`;
    const lane = `at + ${Math.floor(offset / sizes.lane)}u`;
    return {
      scalar: `fn ${accessor}(at: u32) -> f32 { return table[${lane}].${"xyzw"[offset % sizes.lane]}; }`,
      vector: `fn ${accessor}(at: u32) -> Vector { return load_vector(${lane}); }`,
      matrix: `fn ${accessor}_times(at: u32, v: Vector) -> Vector { return apply(${lane}, v); }`,
    }[kind];
  });
  const lanes = record.length / sizes.lane;
  return [`const ${record.name.toUpperCase()}_LENGTH = ${lanes}u;`, ...functions].join("\n");
}
