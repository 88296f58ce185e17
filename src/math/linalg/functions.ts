/** A function that a matrix can apply to each of its entries. */
export interface ScalarFunction {
  value(x: number): number;
  /** The derivative at x, where y is the value there. */
  slope(x: number, y: number): number;
}

export const EXP: ScalarFunction = { value: Math.exp, slope: (_, y) => y };
