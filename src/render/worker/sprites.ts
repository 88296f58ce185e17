/** Each particle's place, look-up and colour in one frame, on the CPU. `sprite.wgsl` is its shader twin. */

import { BATCH } from "../../math/particles/batch.ts";
import type { Cloud } from "../../math/particles/cloud.ts";
import type { FrameData } from "./frame-data.ts";
import { COLOUR, PLANE_MAP } from "./sprite-table.ts";

/** Two numbers per particle for places, relative to the viewport's centre, and three for colours. */
export interface Sprites {
  readonly positions: Float32Array;
  readonly lookUps: Float32Array;
  readonly colours: Float32Array;
}

export function spritesOf(cloud: Cloud, time: number, frameData: FrameData, withLookUps: boolean): Sprites {
  const { driftRow, spriteTable: table } = frameData;
  const { shape } = cloud.table;
  const { x, y, xRow, yRow, length: mapLength } = PLANE_MAP.offsets(shape.sizes);
  const { red, green, blue, length: colourLength } = COLOUR.offsets(shape.sizes);
  const positions = new Float32Array(2 * cloud.count);
  const lookUps = new Float32Array(withLookUps ? 2 * cloud.count : 0);
  const colours = new Float32Array(3 * cloud.count);

  /** Adds `share` times the plane map at `table[at]`, applied to particle i of the batch vector v. */
  const addInPlane = (
    out: Float32Array,
    particle: number,
    at: number,
    v: Float64Array,
    i: number,
    share: number,
  ): void => {
    let [across, up] = [table[at + x], table[at + y]];
    for (let j = 0; j < shape.sizes.dimension; j++) {
      across += table[at + xRow + j] * v[j * BATCH + i];
      up += table[at + yRow + j] * v[j * BATCH + i];
    }
    out[2 * particle] += share * across;
    out[2 * particle + 1] += share * up;
  };

  cloud.readAt(time, (batch, offset) => {
    const kernel = cloud.driftKernel;
    kernel.evaluate(driftRow, 0, batch.x);
    for (let i = 0; i < batch.count; i++) {
      const particle = offset + i;
      addInPlane(positions, particle, 0, batch.x, i, 1);
      for (let k = 0; k < shape.endpoints.targetCount; k++) {
        const at = mapLength + k * (colourLength + mapLength);
        const share = kernel.responsibilities[k * BATCH + i];
        colours[3 * particle] += share * table[at + red];
        colours[3 * particle + 1] += share * table[at + green];
        colours[3 * particle + 2] += share * table[at + blue];
        if (withLookUps) addInPlane(lookUps, particle, at + colourLength, kernel.residual, i, share);
      }
    }
  });
  return { positions, lookUps, colours };
}
