/**
 * Counter-based noise: each random number is a hash of (seed, particle, draw), where a draw is usually a step's number.
 * So a path depends on neither the number of particles nor the order of work, and `noise.wgsl` can give the same one.
 *
 * A seed must give the same paths in every release. The generator and the meaning of each draw, both described in
 * `docs/mathematics.md`, therefore never change.
 */

/** Draws that belong to no step take the last step numbers. */
export const Draw = { choices: 0xffffffff, start: 0xfffffffe, end: 0xfffffffd } as const;

/** Uniforms keep 23 bits, so that float32 holds them exactly. */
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

/** Two uniforms, strictly between 0 and 1. */
export function uniformPair(seed: number, particle: number, draw: number): [number, number] {
  const [first, second] = threefry(seed | 0, 0, particle, draw | 0);
  return [uniformOf(first), uniformOf(second)];
}

/** The uniform by which a particle chooses a pair in one step. Its key is one that no pair of coordinates has. */
export const stepChance = (seed: number, particle: number, step: number): number =>
  uniformOf(threefry(seed | 0, -1, particle | 0, step | 0)[0]);

const SECTORS = 4096;
const sectorAngle = (_: unknown, sector: number): number => (2 * Math.PI * (sector + 0.5)) / SECTORS;
const sectorCosines = Float64Array.from({ length: SECTORS }, sectorAngle).map(Math.cos);
const sectorSines = Float64Array.from({ length: SECTORS }, sectorAngle).map(Math.sin);

/** Consecutive particles, from number `first` on. */
export interface ParticleRange {
  seed: number;
  first: number;
  count: number;
}

/**
 * Standard normals by Box–Muller, for consecutive particles. Coordinate j of the i-th goes to `out[j · stride + i]`;
 * `out` needs room for an even number of coordinates.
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
      // A tabulated sector and a short series equal Math.cos and Math.sin to rounding, and take less time.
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

/** Allocating a typed array takes ten times as long as drawing the normals. */
let scratch = new Float64Array();

/** One particle's standard normal vector. */
export function normalVector(seed: number, particle: number, draw: number, dimension: number): number[] {
  if (scratch.length <= dimension) scratch = new Float64Array(dimension + 1);
  fillNormals(scratch, 1, dimension, { seed, first: particle, count: 1 }, draw);
  const out: number[] = [];
  for (let j = 0; j < dimension; j++) out.push(scratch[j]);
  return out;
}
