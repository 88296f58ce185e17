import { expect } from "vitest";

const flat = (value) =>
  value?.toList ? value.toList() : ArrayBuffer.isView(value) ? [...value] : [value].flat(Infinity);

/** Fails on the worst element, unless every one is within tolerance · (floor + the largest expected magnitude). */
export function expectClose(actual, expected, tolerance, label = "", floor = 1) {
  const got = flat(actual);
  const wanted = flat(expected);
  expect(got.length, `${label} length`).toBe(wanted.length);
  const bound = tolerance * (floor + wanted.reduce((size, value) => Math.max(size, Math.abs(value)), 0));
  const errors = wanted.map((value, i) => (Number.isFinite(got[i]) ? Math.abs(got[i] - value) : Infinity));
  const worst = errors.reduce((best, error, i) => (error > errors[best] ? i : best), 0);
  expect(errors[worst] ?? 0, `${label}[${worst}] is ${got[worst]}, not ${wanted[worst]}`).toBeLessThanOrEqual(bound);
}

/** The tolerances that the reference vectors state. */
export function expectAnswer(actual, expected) {
  for (const key of ["control", "score", "logDensity", "responsibilities", "lookUp", "velocity"].filter(
    (name) => name in expected,
  )) {
    if (expected[key] === null) expect(actual[key], key).toBeNull();
    else expected[key].forEach((row, i) => expectClose(actual[key][i], row, 1e-8, `t = ${expected.t}: ${key}[${i}]`));
  }
  expect(actual.marginal.components).toHaveLength(expected.marginal.components.length);
  expected.marginal.components.forEach(({ weight, mean, covariance }, k) => {
    const component = actual.marginal.components[k];
    expectClose(component.weight, weight, 1e-8, `t = ${expected.t}: weight`);
    expectClose(component.mean, mean, 1e-8, `t = ${expected.t}: mean`);
    expectClose(component.covariance, covariance, 1e-8, `t = ${expected.t}: covariance`, 1e-6);
  });
}
