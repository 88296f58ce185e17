/**
 * Thrown when an iterative method meets infinity or NaN. It means that the problem exceeds the range of float64, not
 * that the calling code has a bug.
 */
export class NotFiniteError extends RangeError {}
