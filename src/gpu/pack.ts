import type { StepTable } from "../math/particles/step-table.ts";
import { showsParticles, type Columns, type Frame } from "../render/frame.ts";
import type { FrameData } from "../render/worker/frame-data.ts";
import { packStructs } from "./struct.ts";

/** A frame's data as the bytes that the shaders read. */
export interface PackedFrameData extends Columns, Pick<FrameData, "cell" | "mapped" | "hasArrows"> {
  readonly terms: ArrayBuffer;
  /** How many terms of each kind one column has. */
  readonly densityTerms: number;
  readonly fieldTerms: number;
  /** Absent when no particles are shown. */
  readonly rows?: FrameRows;
}

export interface FrameRows {
  /** The drift row, the sprite table and the partial step, end to end. */
  readonly data: Float32Array<ArrayBuffer>;
  readonly spriteTableAt: number;
  readonly partialAt: number;
  readonly firstStep: number;
  readonly endStep: number;
}

export function packFrameData(table: StepTable, frame: Frame, frameData: FrameData): PackedFrameData {
  const { cell, mapped, hasArrows, columns, firstColumn, columnWidth, densityTerms, fieldTerms } = frameData;
  return {
    cell,
    mapped,
    hasArrows,
    columns,
    firstColumn,
    columnWidth,
    terms: packStructs("Term", [...densityTerms, ...fieldTerms]),
    densityTerms: densityTerms.length / columns,
    fieldTerms: fieldTerms.length / columns,
    rows: showsParticles(frame) ? packRows(table, frame.time, frameData) : undefined,
  };
}

function packRows(table: StepTable, time: number, { driftRow, spriteTable }: FrameData): FrameRows {
  const partial = table.partialStep(time);
  const [spriteTableAt, partialAt] = [driftRow.length, driftRow.length + spriteTable.length];
  const data = new Float32Array(partialAt + partial.data.length);
  data.set(driftRow);
  data.set(spriteTable, spriteTableAt);
  data.set(partial.data, partialAt);
  return { data, spriteTableAt, partialAt, firstStep: partial.first, endStep: partial.first + partial.count };
}
