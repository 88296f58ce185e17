import type { CouplingErrors } from "../../math/checks/coupling-errors.ts";
import type { FieldName } from "../../math/checks/field-errors.ts";
import type { Graded } from "../../math/checks/graded.ts";
import type { SampleErrors } from "../../math/checks/sample-errors.ts";

const ERROR_TITLES: Record<keyof SampleErrors, string> = {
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
  eps: "Noise prediction",
  x0_pred: "Data prediction",
  v_pred: "V-prediction",
  logDensity: "Log-density",
  responsibilities: "Responsibilities",
};

export type TitledTest = readonly [title: string, test: Graded];

const presentTests = (tests: readonly (readonly [string, Graded | null | undefined])[]): TitledTest[] =>
  tests.flatMap(([title, test]) => (test ? [[title, test] as const] : []));

/** The tests that apply, in the order in which they are shown. */
export const sampleTests = (errors?: SampleErrors | null): TitledTest[] =>
  presentTests((Object.keys(ERROR_TITLES) as (keyof SampleErrors)[]).map((key) => [ERROR_TITLES[key], errors?.[key]]));

export const couplingTests = ({ joint, crossCovariance, conditionalUvp }: CouplingErrors): TitledTest[] => [
  ...presentTests([
    ["Cross-cov.", crossCovariance],
    ["cBW-UVP, %", conditionalUvp],
  ]),
  ...sampleTests(joint),
];
