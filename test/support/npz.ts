import { npzChunks } from "../../src/formats/export/npz.ts";
import { shapeOf } from "../../src/formats/import/arrays/tensor.ts";

/** As numpy.savez would write these numbers and nested lists. */
export const npzOf = (arrays) =>
  Buffer.concat([
    ...npzChunks(
      Object.entries(arrays).map(([name, value]) => ({
        name,
        shape: shapeOf(value),
        pieces: [Float64Array.from([value].flat(Infinity))],
      })),
    ),
  ]);
