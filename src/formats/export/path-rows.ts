/** The rows `t,particle,x1,…` of a table of paths. Each block of them can be written on its own, by any thread. */

/** Consecutive particles at one time. */
export interface PathBlock {
  readonly t: number;
  readonly firstParticle: number;
  readonly dimension: number;
  /** One row of coordinates per particle. */
  readonly positions: Float64Array;
}

const COORDINATES_PER_BLOCK = 2 ** 13;

/** Cuts a block into ones whose text is short. */
export function* shortBlocks({ t, firstParticle, dimension, positions }: PathBlock): Generator<PathBlock> {
  const length = dimension * Math.ceil(COORDINATES_PER_BLOCK / dimension);
  for (let at = 0; at < positions.length; at += length)
    yield { t, firstParticle: firstParticle + at / dimension, dimension, positions: positions.slice(at, at + length) };
}

/** These rows hold only numbers, and there may be millions, so they are joined directly. */
export function pathRows({ t, firstParticle, dimension, positions }: PathBlock): string {
  let text = "";
  for (let at = 0, particle = firstParticle; at < positions.length; at += dimension, particle++)
    text += `${t},${particle},${positions.subarray(at, at + dimension).join()}\n`;
  return text;
}
