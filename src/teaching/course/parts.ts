/** What the lessons of the course are built from. */

import { setSimulation } from "../../problem/edits/edit.ts";
import type { Setup } from "../lesson.ts";

export const tex = String.raw;

export const cloudWith = (...more: NonNullable<Setup["layers"]>): Setup["layers"] => [
  "density",
  "particles",
  "target",
  ...more,
];

/** Gives a problem few particles, so that ellipses and rings show through the cloud. */
export const sparse = setSimulation({ particles: 1024 });

const MEANINGS = {
  t: "the time, from 0 to 1",
  x: "a position",
  X_t: "a particle's position at time t",
  X_T: "the particle's position at the end",
  p_t: "the cloud's density at time t",
  u: "the control",
  dW: "a random kick, whose variance is dt",
  dt: "a very short time",
  y: "a data point",
  "\\mathbb E": "the average over all particles",
  "\\mathcal N": "a Gaussian, given by its mean and its variance",
  "\\nabla": "the slope: an arrow that points uphill",
  "\\kappa": "the noise: the variance that kicks add per unit of time",
  "\\beta": "the stiffness",

  "\\hat x_T": "the look-up",
  "\\pi_k": "the weight of ending k",
  "\\rho_k": "the responsibility of ending k: the chance of ending there",
  "\\mathsf T": "the transpose of a vector or matrix",
  h: "the length of a step in time",
  v: "the velocity of the ODE",
};

/** The meanings of symbols that several formulas share. */
export const symbols = (...names: (keyof typeof MEANINGS)[]): Record<string, string> =>
  Object.fromEntries(names.map((name) => [name, MEANINGS[name]]));
