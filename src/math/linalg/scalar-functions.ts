/** Functions of one number with their derivatives, for `Matrix.map`. */

/** A function that a matrix can apply to each of its entries. */
export interface ScalarFunction {
  value(x: number): number;
  /** The derivative at x. The caller also passes y = value(x), which some derivatives reuse. */
  slope(x: number, y: number): number;
}

export const EXP: ScalarFunction = { value: Math.exp, slope: (_, y) => y };
export const TANH: ScalarFunction = { value: Math.tanh, slope: (_, y) => 1 - y * y };
export const SIGMOID: ScalarFunction = { value: (x) => 1 / (1 + Math.exp(-x)), slope: (_, y) => y * (1 - y) };
/** The absolute value. Its derivative at 0 is taken to be 0. */
export const ABS: ScalarFunction = { value: Math.abs, slope: Math.sign };
export const SOFTPLUS: ScalarFunction = {
  value: (x) => Math.max(x, 0) + Math.log1p(Math.exp(-Math.abs(x))),
  slope: SIGMOID.value,
};
export const RECIPROCAL: ScalarFunction = { value: (x) => 1 / x, slope: (_, y) => -y * y };
export const SQUARE_ROOT: ScalarFunction = { value: Math.sqrt, slope: (_, y) => 0.5 / y };
export const SQUARED_SINE: ScalarFunction = { value: (x) => Math.sin(x) ** 2, slope: (x) => Math.sin(2 * x) };
/** max(0, x)² */
export const SQUARED_EXCESS: ScalarFunction = { value: (x) => Math.max(x, 0) ** 2, slope: (x) => 2 * Math.max(x, 0) };

const LEAST = 1e-300;
/** The logarithm, clamped so that it is finite at 0. A zero weight then gives 0 · log 0 = 0 and a finite gradient. */
export const LOG: ScalarFunction = {
  value: (x) => Math.log(Math.max(x, LEAST)),
  slope: (x) => (x > LEAST ? 1 / x : 0),
};
