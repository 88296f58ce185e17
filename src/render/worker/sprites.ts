import { BATCH } from "../../math/particles/batch.ts";
import type { Cloud } from "../../math/particles/cloud.ts";
import type { Moment } from "./frame-data.ts";

/** Two numbers per particle for places, relative to the view's centre, and three for colours. */
export interface Sprites {
  readonly positions: Float32Array;
  readonly lookUps: Float32Array;
  readonly colours: Float32Array;
}

/** Reads the layout of `legend.ts`, as `sprite.wgsl` does. */
export function spritesOf(cloud: Cloud, time: number, { steeringRow, legend }: Moment, withLookUps: boolean): Sprites {
  const { sizes, endpoints } = cloud.table.shape;
  const { dimension, lane, vector } = sizes;
  const planeMap = lane + 2 * vector;
  const positions = new Float32Array(2 * cloud.count);
  const lookUps = new Float32Array(withLookUps ? 2 * cloud.count : 0);
  const colours = new Float32Array(3 * cloud.count);

  const addInPlane = (
    out: Float32Array,
    particle: number,
    at: number,
    v: Float64Array,
    i: number,
    share: number,
  ): void => {
    let [x, y] = [legend[at], legend[at + 1]];
    for (let j = 0; j < dimension; j++) {
      x += legend[at + lane + j] * v[j * BATCH + i];
      y += legend[at + lane + vector + j] * v[j * BATCH + i];
    }
    out[2 * particle] += share * x;
    out[2 * particle + 1] += share * y;
  };

  cloud.visit(time, ({ x, start, euler }, offset, count) => {
    euler.steer(x, start, steeringRow, 0);
    for (let i = 0; i < count; i++) {
      const particle = offset + i;
      addInPlane(positions, particle, 0, x, i, 1);
      for (let k = 0; k < endpoints.targetCount; k++) {
        const entry = planeMap + k * (2 * lane + planeMap);
        const share = euler.shares[k * BATCH + i];
        colours[3 * particle] += share * legend[entry];
        colours[3 * particle + 1] += share * legend[entry + 1];
        colours[3 * particle + 2] += share * legend[entry + lane];
        if (withLookUps) addInPlane(lookUps, particle, entry + 2 * lane, euler.residual, i, share);
      }
    }
  });
  return { positions, lookUps, colours };
}
