/** Functions of one number with their derivatives, for `Matrix.map`. */

/** A function that a matrix can apply to each of its entries. */
export interface ScalarFunction {
  value(x: number): number;
  /** The derivative at x, where y is the value there. */
  slope(x: number, y: number): number;
}

export const EXP: ScalarFunction = { value: Math.exp, slope: (_, y) => y };
export const TANH: ScalarFunction = { value: Math.tanh, slope: (_, y) => 1 - y * y };
export const SIGMOID: ScalarFunction = { value: (x) => 1 / (1 + Math.exp(-x)), slope: (_, y) => y * (1 - y) };
/** Its slope at 0 is taken as 0. */
export const ABS: ScalarFunction = { value: Math.abs, slope: Math.sign };
export const SOFTPLUS: ScalarFunction = {
  value: (x) => Math.max(x, 0) + Math.log1p(Math.exp(-Math.abs(x))),
  slope: SIGMOID.value,
};
