import { packStructs } from "../../gpu/struct.ts";
import { clamp, largest, smallest, type Vector } from "../../math/linalg/vector.ts";
import type { StepTable } from "../../math/particles/step-table.ts";
import { gpuChunkOf, type GpuChunk } from "../../simulation/gpu-table.ts";
import { isTimePlot, showsParticles, type Columns, type Frame, type Rgb } from "../frame.ts";
import { canvasSize, densityStyleOf } from "../style.ts";
import type { FrameData, SpriteData } from "../worker/frame-data.ts";
import type { RouteTerms } from "../worker/route-terms.ts";
import { hasSameTerms } from "../worker/term-set.ts";

/** A frame's data as the bytes that the shaders read. */
export interface PackedFrameData extends Columns, Pick<FrameData, "cell" | "cloudArea" | "mapped"> {
  /** The packed Gaussian terms. Absent if they are the same as in the previous frame. */
  readonly newTerms?: ArrayBuffer;
  /** How many terms of each kind one column has. */
  readonly densityTerms: number;
  readonly fieldTerms: number;
  readonly neutral: Rgb;
  /** Left, top, width and height, in the canvas's pixels, of a box that holds every contour. */
  readonly contourBox: Vector;
  /** The packed route. Absent if it is the same as in the previous frame. */
  readonly newRoute?: PackedRoute;
  /** Absent when no particles are shown. */
  readonly rows?: SpriteRows;
}

export interface PackedRoute extends Pick<RouteTerms, "cell" | "size" | "tiles"> {
  readonly terms: ArrayBuffer;
  readonly neutral: Rgb;
}

export interface SpriteRows {
  /** The step from the last time of the time grid to the time of the frame. */
  readonly partialStep: GpuChunk;
  /** The row from which responsibilities are computed, followed at the offset `spriteTableAt` by the sprite table. */
  readonly data: Float32Array<ArrayBuffer>;
  readonly spriteTableAt: number;
}

/** `sent` is the frame data that the GPU already holds. Terms that have not changed are not packed again. */
export function packFrameData(table: StepTable, frame: Frame, frameData: FrameData, sent?: FrameData): PackedFrameData {
  const { densityTerms, fieldTerms, spriteData, ...look } = frameData;
  return {
    ...look,
    neutral: frame.palette.neutral,
    contourBox: contourBoxOf(frame, frameData),
    newTerms: hasSameTerms(frameData, sent) ? undefined : packStructs("Term", [...densityTerms, ...fieldTerms]),
    densityTerms: densityTerms.length / look.columns,
    fieldTerms: fieldTerms.length / look.columns,
    rows: showsParticles(frame) && spriteData ? packRows(table, frame.time, spriteData) : undefined,
  };
}

export function packRoute({ cell, size, tiles, terms }: RouteTerms, { palette }: Frame): PackedRoute {
  return { cell, size, tiles, terms: packStructs("RouteTerm", terms), neutral: palette.neutral };
}

/**
 * A box of pixels that contains every contour. Only this box is shaded, because shading every pixel would take a third
 * of the frame time on a software adapter.
 */
function contourBoxOf(frame: Frame, frameData: FrameData): Vector {
  const { viewport } = frame;
  const { densityTerms: terms, cell } = frameData;
  const size = canvasSize(viewport);
  if (isTimePlot(viewport.axes)) return [0, 0, ...size];
  const { firstContour, contourGap, contours } = densityStyleOf(frame, frameData);
  // Where every term's logarithm is more than `depth` below the peak, even their sum cannot reach the lowest contour.
  const depth = firstContour + (contours - 1) * contourGap + Math.log(terms.length);
  const [[left, right], [top, bottom]] = [0, 1].map((axis) => {
    const edges = terms.flatMap(({ centre, curvature: [xx, xy, , yy], logWeight }) => {
      const variance = [yy, xx][axis] / (xx * yy - xy * xy);
      const reach = viewport.scale[axis] * Math.sqrt(2 * variance * Math.max(depth + logWeight, 0)) + 2 * cell;
      const middle = (axis === 0 ? 1 : -1) * centre[axis] * viewport.scale[axis];
      return [middle - reach, middle + reach].map((pixel) => size[axis] / 2 + pixel * viewport.pixelRatio);
    });
    return [smallest(edges), largest(edges)].map((pixel) => clamp(Math.round(pixel), 0, size[axis]) || 0);
  });
  return [left, top, Math.max(right - left, 0), Math.max(bottom - top, 0)];
}

function packRows(table: StepTable, time: number, { shareRow, spriteTable }: SpriteData): SpriteRows {
  const spriteTableAt = shareRow.data.length;
  const data = new Float32Array(spriteTableAt + spriteTable.length);
  data.set(shareRow.data);
  data.set(spriteTable, spriteTableAt);
  return { partialStep: gpuChunkOf(table.partialStep(time)), data, spriteTableAt };
}
