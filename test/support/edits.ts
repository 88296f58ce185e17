/** Small edits whose effect a test can read off at once. */

import { changeIntervals } from "../../src/problem/edits/intervals.ts";

export const setNoise = (kappa) => changeIntervals([0], () => ({ kappa }));

export const noiseOf = (problem) => problem.protocol.intervals[0].kappa;
