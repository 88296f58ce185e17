/**
 * Counter-based noise: each random number is a hash of (seed, particle, draw), where `draw` is usually the number of
 * the step. A path therefore depends on neither the number of particles nor the order of work, and `noise.wgsl` can
 * produce the same path on the GPU.
 *
 * A seed must give the same paths in every release. The generator and the meaning of each draw, both described in
 * `docs/mathematics.md`, therefore never change.
 */

/**
 * The counters for random draws that are not part of a time step: the choice of components, the start and the end. They
 * use the highest 32-bit values, which no step number reaches.
 */
export const Draw = { choices: 0xffffffff, start: 0xfffffffe, end: 0xfffffffd } as const;

/** Uniform random numbers have 23 bits, so that float32 represents them exactly. */
export const UNIFORM_LEVELS = 2 ** 23;

const words = new Int32Array(2);

/** Threefry-2x32 with 20 rounds (Salmon, Moraes, Dror and Shaw, 2011). The result is overwritten by the next call. */
// prettier-ignore
export function threefry(key0: number, key1: number, counter0: number, counter1: number): Int32Array {
  const key2 = key0 ^ key1 ^ 0x1bd11bda;
  let a = (counter0 + key0) | 0;
  let b = (counter1 + key1) | 0;
  a = (a + b) | 0; b = rotate(b, 13) ^ a; a = (a + b) | 0; b = rotate(b, 15) ^ a;
  a = (a + b) | 0; b = rotate(b, 26) ^ a; a = (a + b) | 0; b = rotate(b, 6) ^ a;
  a = (a + key1) | 0; b = (b + key2 + 1) | 0;
  a = (a + b) | 0; b = rotate(b, 17) ^ a; a = (a + b) | 0; b = rotate(b, 29) ^ a;
  a = (a + b) | 0; b = rotate(b, 16) ^ a; a = (a + b) | 0; b = rotate(b, 24) ^ a;
  a = (a + key2) | 0; b = (b + key0 + 2) | 0;
  a = (a + b) | 0; b = rotate(b, 13) ^ a; a = (a + b) | 0; b = rotate(b, 15) ^ a;
  a = (a + b) | 0; b = rotate(b, 26) ^ a; a = (a + b) | 0; b = rotate(b, 6) ^ a;
  a = (a + key0) | 0; b = (b + key1 + 3) | 0;
  a = (a + b) | 0; b = rotate(b, 17) ^ a; a = (a + b) | 0; b = rotate(b, 29) ^ a;
  a = (a + b) | 0; b = rotate(b, 16) ^ a; a = (a + b) | 0; b = rotate(b, 24) ^ a;
  a = (a + key1) | 0; b = (b + key2 + 4) | 0;
  a = (a + b) | 0; b = rotate(b, 13) ^ a; a = (a + b) | 0; b = rotate(b, 15) ^ a;
  a = (a + b) | 0; b = rotate(b, 26) ^ a; a = (a + b) | 0; b = rotate(b, 6) ^ a;
  words[0] = a + key2;
  words[1] = b + key0 + 5;
  return words;
}

function rotate(word: number, bits: number): number {
  return (word << bits) | (word >>> (32 - bits));
}

const uniformOf = (word: number): number => ((word >>> 9) + 0.5) / UNIFORM_LEVELS;

/** Two uniform random numbers, strictly between 0 and 1. */
export function uniformPair(seed: number, particle: number, draw: number): [number, number] {
  const [first, second] = threefry(seed | 0, 0, particle, draw | 0);
  return [uniformOf(first), uniformOf(second)];
}

/**
 * The uniform random number with which a particle chooses a pair (start, ending) in one exact step. It uses the key −1,
 * so it is independent of the Gaussian noise, whose keys count up from 0.
 */
export const stepChance = (seed: number, particle: number, step: number): number =>
  uniformOf(threefry(seed | 0, -1, particle | 0, step | 0)[0]);

const SECTORS = 4096;
const sectorAngle = (_: unknown, sector: number): number => (2 * Math.PI * (sector + 0.5)) / SECTORS;
const sectorCosines = Float64Array.from({ length: SECTORS }, sectorAngle).map(Math.cos);
const sectorSines = Float64Array.from({ length: SECTORS }, sectorAngle).map(Math.sin);

/** `count` consecutively numbered particles, starting at number `first`, and the seed of their noise. */
export interface ParticleRange {
  seed: number;
  first: number;
  count: number;
}

/**
 * Fills `out` with standard normal numbers for a range of particles, by the Box–Muller transform. Coordinate j of the
 * i-th particle goes to `out[j · stride + i]`. The numbers come in twos, so `out` needs room for the dimension rounded
 * up to an even number.
 */
export function fillNormals(
  out: Float64Array,
  stride: number,
  dimension: number,
  { seed, first, count }: ParticleRange,
  draw: number,
): void {
  for (let pair = 0; 2 * pair < dimension; pair++) {
    for (let i = 0, at = 2 * pair * stride; i < count; i++, at++) {
      const bits = threefry(seed | 0, pair, (first + i) | 0, draw | 0);
      const radius = Math.sqrt(-2 * Math.log(uniformOf(bits[0])));
      // Compute the cosine and sine from a table of sectors and a short series for the remaining angle. This agrees
      // with Math.cos and Math.sin up to rounding, and is faster.
      const sector = bits[1] >>> 20;
      const rest = 2 * Math.PI * (uniformOf(bits[1]) - (sector + 0.5) / SECTORS);
      const square = rest * rest;
      const cos = radius * (1 - square * (0.5 - square * (1 / 24)));
      const sin = radius * rest * (1 - square * (1 / 6));
      out[at] = sectorCosines[sector] * cos - sectorSines[sector] * sin;
      out[at + stride] = sectorSines[sector] * cos + sectorCosines[sector] * sin;
    }
  }
}

/**
 * A buffer that `normalVector` reuses, because allocating a typed array takes ten times as long as drawing the normal
 * numbers.
 */
let scratch = new Float64Array();

/** One particle's standard normal vector. */
export function normalVector(seed: number, particle: number, draw: number, dimension: number): number[] {
  if (scratch.length <= dimension) scratch = new Float64Array(dimension + 1);
  fillNormals(scratch, 1, dimension, { seed, first: particle, count: 1 }, draw);
  const out: number[] = [];
  for (let j = 0; j < dimension; j++) out.push(scratch[j]);
  return out;
}
