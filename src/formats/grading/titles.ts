import type { FieldName } from "../../math/checks/field-errors.ts";
import type { SampleErrors } from "../../math/checks/sample-errors.ts";

export const ERROR_TITLES: Record<keyof SampleErrors, string> = {
  mean: "Mean",
  covariance: "Covariance",
  unexplainedVariance: "BW-UVP, %",
  modeWeights: "Mode weights",
  logDensity: "Density ranks",
  strays: "Stray points",
  projections: "Projections",
  kernelDistance: "Kernel dist.",
};

export const FIELD_TITLES: Record<FieldName, string> = {
  control: "Control",
  score: "Score",
  velocity: "Velocity",
  lookUp: "Look-up",
  drift: "Drift",
  logDensity: "Log-density",
  responsibilities: "Responsibilities",
};
