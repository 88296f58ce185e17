import type { StepTable } from "../math/particles/step-table.ts";
import { showsParticles, type Columns, type Frame } from "../render/frame.ts";
import type { Moment } from "../render/worker/frame-data.ts";
import { packStructs } from "./struct.ts";

/** A moment as the bytes that the shaders read. */
export interface PackedMoment extends Columns, Pick<Moment, "cell" | "mapped" | "hasArrows"> {
  readonly terms: ArrayBuffer;
  /** Per column. */
  readonly densityTerms: number;
  readonly fieldTerms: number;
  /** Absent when no particles are shown. */
  readonly rows?: MomentRows;
}

export interface MomentRows {
  /** The steering row, the legend and the partial step, end to end. */
  readonly data: Float32Array<ArrayBuffer>;
  readonly legendAt: number;
  readonly partialAt: number;
  readonly firstStep: number;
  readonly endStep: number;
}

export function packMoment(table: StepTable, frame: Frame, moment: Moment): PackedMoment {
  const { cell, mapped, hasArrows, columns, firstColumn, columnWidth, densityTerms, fieldTerms } = moment;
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
    rows: showsParticles(frame) ? packRows(table, frame.time, moment) : undefined,
  };
}

function packRows(table: StepTable, time: number, { steeringRow, legend }: Moment): MomentRows {
  const partial = table.partialStep(time);
  const [legendAt, partialAt] = [steeringRow.length, steeringRow.length + legend.length];
  const data = new Float32Array(partialAt + partial.data.length);
  data.set(steeringRow);
  data.set(legend, legendAt);
  data.set(partial.data, partialAt);
  return { data, legendAt, partialAt, firstStep: partial.first, endStep: partial.first + partial.count };
}
