/** The results printed in the paper, arXiv:2605.02961. The lab's own results are not stored, but computed on demand. */

import { H1_PROTOCOLS, type H1 } from "../../problem/presets/h1.ts";

export const PUBLISHED_CORRIDORS = {
  e1: {
    loss: [0.7025, 0.4542],
    meanError: [0.0031, 0.0039],
    covarianceError: [0.0008, 0.0025],
    bestStep: 300,
    peakOffset: 0.55,
  },
  e2: {
    loss: [0.7733, 0.5074],
    meanError: [0.0033, 0.0041],
    covarianceError: [0.0008, 0.0025],
    bestStep: 300,
    peakOffset: 1.7,
  },
};

/**
 * The paper's results for experiment H1-A, keyed by dimension. The rows are the protocols B0, B1 and B2. The columns
 * are the mode-weight error, the guide cost and the branching time.
 */
const PUBLISHED_H1: Record<number, readonly (readonly number[])[]> = {
  4: [
    [0.019, 1.74, 0.66],
    [0.024, 1.78, 0.76],
    [0.021, 1.87, 0.66],
  ],
  8: [
    [0.025, 2.38, 0.65],
    [0.023, 2.38, 0.75],
    [0.031, 2.48, 0.65],
  ],
  16: [
    [0.061, 3.67, 0.39],
    [0.052, 3.54, 0.51],
    [0.058, 3.65, 0.46],
  ],
  32: [
    [0.046, 6.31, 0.42],
    [0.045, 5.93, 0.6],
    [0.046, 6.03, 0.5],
  ],
};

/** The paper prints numbers only for 8 endings. */
export function publishedFor({ dimension, branches, locals, protocol }: H1): readonly number[] | undefined {
  return branches === 4 && locals === 2 ? PUBLISHED_H1[dimension][H1_PROTOCOLS.indexOf(protocol)] : undefined;
}
