/**
 * The unit in which all work is measured. A cost counts operations, where one operation reads a number from memory,
 * multiplies it and adds it to a sum. A speed, in operations per millisecond, turns a cost into a time (see
 * `src/simulation/speed.ts`).
 *
 * Costs are estimates, good to a factor of about three. They decide how work is divided and how many particles a
 * picture can afford. They never change the path of a particle.
 */

/** The cost of drawing one standard normal number. */
export const NORMAL_COST = 16;

/** The cost of writing one number as text. */
export const TEXT_COST = 250;

/** The cost of one product or solve of d × d matrices. For small matrices, most of it is allocating the result. */
export const matrixCost = (dimension: number): number => dimension ** 3 + 1000;

/**
 * The cost of computing the matrix exponential for one interval of the protocol, and of composing the result with the
 * neighbouring intervals.
 */
export const intervalCost = (dimension: number): number => 80 * matrixCost(dimension);

/** Operations per millisecond on one core of an ordinary computer. It is assumed until a speed has been measured. */
export const TYPICAL_CPU_SPEED = 6e5;
