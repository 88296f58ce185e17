/**
 * The parts of a step table in float32, as `GpuCloud` takes them. They are plain data, so a worker can build and post
 * them.
 */

import type { Vector } from "../math/linalg/vector.ts";
import { ENDPOINT_RECORDS, type Endpoints } from "../math/particles/endpoints.ts";
import type { Chunk, StepTable } from "../math/particles/step-table.ts";
import type { RecordLayout } from "../math/stepping/table-layout.ts";
import { planOf, type Plan } from "./plan.ts";

type InFloat32<Part> = Omit<Part, "data"> & { readonly data: Float32Array<ArrayBuffer> };

export interface GpuPlan extends Plan {
  readonly endpoints: InFloat32<Endpoints> & { readonly records: readonly RecordLayout[] };
}

export type GpuChunk = InFloat32<Chunk>;

/**
 * `data` holds the rows of the long steps. From the offset `endsAt`, it also holds a copy of `ends`, with one entry per
 * lane.
 */
export interface GpuLongSteps {
  readonly ends: Vector;
  readonly data: Float32Array<ArrayBuffer>;
  readonly endsAt: number;
}

export function gpuPlanOf(table: StepTable, seed: number): GpuPlan {
  const { endpoints, shape } = table;
  const records = ENDPOINT_RECORDS.map((record) => record.layoutFor(shape.sizes));
  return { ...planOf(table, seed), endpoints: { ...endpoints, records, data: new Float32Array(endpoints.data) } };
}

export const gpuChunkOf = (chunk: Chunk): GpuChunk => ({ ...chunk, data: new Float32Array(chunk.data) });

export function gpuLongStepsOf(table: StepTable, goal: number, stride: number): GpuLongSteps {
  const { ends, data: rows } = table.longSteps(goal, stride);
  const { lane } = table.shape.sizes;
  const data = new Float32Array(rows.length + lane * ends.length);
  data.set(rows);
  ends.forEach((step, n) => (data[rows.length + lane * n] = step));
  return { ends, data, endsAt: rows.length };
}
