import layouts from "../wgsl/structs.wgsl?layouts";

export interface StructLayout {
  readonly size: number;
  readonly fields: Readonly<Record<string, { readonly offset: number; readonly unsigned: boolean }>>;
}

export type StructName =
  "Job" | "SpriteJob" | "Sprite" | "Term" | "Lattice" | "RouteTerm" | "RouteGrid" | "DensityStyle" | "PointStyle";

/**
 * Values are clamped to this magnitude. It is far enough below float32's largest number that a product with a
 * coordinate does not overflow.
 */
const LARGEST = 1e30;

export const sizeOfStruct = (name: StructName): number => layouts[name].size;

/**
 * Packs `items` as an array of the named struct from `structs.wgsl`. Each item must have every field of that struct.
 */
export function packStructs(name: StructName, items: readonly object[]): ArrayBuffer {
  const { size, fields } = layouts[name];
  const bytes = new ArrayBuffer(size * items.length);
  const floats = new Float32Array(bytes);
  const integers = new Uint32Array(bytes);
  for (const [field, { offset, unsigned }] of Object.entries(fields)) {
    items.forEach((item, index) => {
      const value = (item as Record<string, number | readonly number[] | undefined>)[field];
      if (value === undefined) throw new Error(`The struct ${name} needs a value for its field ${field}.`);
      const at = (index * size + offset) / 4;
      (typeof value === "number" ? [value] : value).forEach((number, i) => {
        (unsigned ? integers : floats)[at + i] = Math.min(Math.max(number, -LARGEST), LARGEST);
      });
    });
  }
  return bytes;
}
