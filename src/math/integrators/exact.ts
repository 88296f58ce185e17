import type { Pinned } from "../bridge/conditional.ts";
import type { Matrix } from "../linalg/matrix.ts";
import type { Sizes, TableWriter } from "../particles/table-layout.ts";

/**
 * One step of the exact sampler, X ← U X + G y + a + L ξ, where y is the particle's own end point and L the lower
 * Cholesky factor of W. It has no step error at any step size.
 *
 *     matrix   U, G, L
 *     vector   a
 */
export function writeExactRow(table: TableWriter, origin: Matrix, { U, G, a, W }: Pinned): void {
  table.matrix(U);
  table.matrix(G);
  table.matrix(W.cholesky());
  table.column(U.plus(G).plusIdentity(-1).times(origin).plus(a));
}

export function exactRowLength({ vector, matrix }: Sizes): number {
  return 3 * matrix + vector;
}
