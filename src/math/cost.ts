/**
 * The one measure of work. A cost counts operations: one operation is a number that is read from memory, multiplied and
 * added. A speed, in operations per millisecond, turns a cost into time (see `src/simulation/speed.ts`).
 *
 * Costs are estimates, good to a factor of about three. They decide how work is divided and how many particles a picture
 * can afford. They never change the path of a particle.
 */

/** The cost of drawing one standard normal number. */
export const NORMAL_COST = 16;

/** The cost of writing one number as text. */
export const TEXT_COST = 250;

/** The cost of one product or solve of d × d matrices. For small matrices, most of it is allocating the result. */
export const matrixCost = (dimension: number): number => dimension ** 3 + 1000;

/** The cost of the exponential across one interval of the protocol, and of joining it to its neighbours. */
export const intervalCost = (dimension: number): number => 80 * matrixCost(dimension);

/** Operations per millisecond on one core of an ordinary computer. It is assumed until a speed has been measured. */
export const TYPICAL_CPU_SPEED = 6e5;
