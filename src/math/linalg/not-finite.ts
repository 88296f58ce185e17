/** Thrown by an iteration that is given infinity or NaN. It is a limit of float64, and not a fault of the caller. */
export class NotFiniteError extends RangeError {}
