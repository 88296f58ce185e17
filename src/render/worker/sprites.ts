/**
 * Computes each particle's position, look-up and colour in one frame, on the CPU. `sprite.wgsl` does the same on the
 * GPU.
 */

import { BATCH } from "../../math/stepping/batch.ts";
import type { ShareReader } from "../../math/fields/field.ts";
import type { Cloud } from "../../math/particles/cloud.ts";
import type { Frame } from "../frame.ts";
import { Ranking } from "../ranking.ts";
import { startColour } from "../start-colours.ts";
import type { SpriteData } from "./frame-data.ts";
import { COLOUR, LOOK, PLANE_MAP, spriteHeadLength } from "./sprite-table.ts";

/** `positions` and `lookUps` have two numbers per particle, relative to the viewport's centre. `colours` has three. */
export interface Sprites {
  readonly positions: Float32Array;
  readonly lookUps: Float32Array;
  readonly colours: Float32Array;
  /** Per ending, how many particles are bound for it. */
  readonly tallies: Uint32Array;
}

/** A fixed number between 0 and 1 for each particle. Multiples of the golden ratio spread these numbers evenly. */
const uniformNumberOf = (particle: number): number => ((Math.imul(particle, 0x9e3779b9) >>> 9) + 0.5) / 2 ** 23;

/** A reader allocates batch vectors, so each cloud keeps its reader from frame to frame. */
const readers = new WeakMap<Cloud, ShareReader>();

export function spritesOf(cloud: Cloud, { time, layers, palette }: Frame, spriteData: SpriteData): Sprites {
  const { shareRow, spriteTable: table } = spriteData;
  const { shape, process } = cloud.table;
  const { sizes } = shape;
  const { x, y, xRow, yRow, length: mapLength } = PLANE_MAP.offsets(sizes);
  const { length: colourLength } = COLOUR.offsets(sizes);
  const certainty = table[2 * mapLength + LOOK.offsets(sizes).certainty];
  const records = shareRow.components.map((_, k) => spriteHeadLength(sizes) + k * (colourLength + mapLength));
  const endings = shareRow.components.map(({ ending }) => ending);
  const sprites = {
    positions: new Float32Array(2 * cloud.count),
    lookUps: new Float32Array(layers.lookUp ? 2 * cloud.count : 0),
    colours: new Float32Array(3 * cloud.count),
    tallies: new Uint32Array(shape.endingCount),
  };
  const ranking = new Ranking();
  const startPlace = new Float32Array(2);

  /** Adds `share` times the plane map at `table[at]`, applied to particle i of the batch vector v. */
  const addInPlane = (
    out: Float32Array,
    particle: number,
    at: number,
    v: Float64Array,
    i: number,
    share: number,
  ): void => {
    let across = table[at + x];
    let up = table[at + y];
    for (let j = 0; j < sizes.dimension; j++) {
      across += table[at + xRow + j] * v[j * BATCH + i];
      up += table[at + yRow + j] * v[j * BATCH + i];
    }
    out[2 * particle] += share * across;
    out[2 * particle + 1] += share * up;
  };

  const { batch } = cloud;
  const reader = readers.get(cloud) ?? process.shares.createReader(batch);
  readers.set(cloud, reader);
  cloud.readAt(time, (offset) => {
    const residual = reader.read(shareRow.data);
    let i = 0;
    let chance = 0;
    let drawn = 0;
    const add = (k: number, share: number): void => {
      // The particle is counted for an ending that is drawn according to its responsibilities. Always counting the most
      // likely ending would bias the tallies.
      if (ranking.total <= chance) drawn = endings[k];
      ranking.add(endings[k], share);
      if (layers.lookUp) addInPlane(sprites.lookUps, offset + i, records[k] + colourLength, residual, i, share);
    };
    for (; i < batch.count; i++) {
      const particle = offset + i;
      chance = uniformNumberOf(particle);
      ranking.clear();
      reader.forShares(shareRow.data, i, add);
      addInPlane(sprites.positions, particle, 0, batch.x, i, 1);
      ranking.writeColour(sprites.colours, 3 * particle, palette);
      if (ranking.first >= certainty) sprites.tallies[drawn]++;
      if (!layers.byStart) continue;
      addInPlane(startPlace.fill(0), 0, mapLength, batch.start, i, 1);
      sprites.colours.set(startColour(startPlace[0], startPlace[1]), 3 * particle);
    }
  });
  return sprites;
}
