import { diagonalRows, range, scaled, unitVector, zeros, type Vector } from "../../math/linalg/vector.ts";
import type { Problem } from "../problem.ts";
import { equalComponents, evenProtocol, problemOf } from "./build.ts";
import { DESCRIPTIONS } from "./descriptions.ts";

/** The paper's experiment H1: a trunk, then coarse branches, then fine local modes. */
export interface H1 {
  /** The dimension must be at least 4. */
  readonly dimension: number;
  readonly branches: 2 | 4;
  readonly locals: number;
  readonly protocol: "B0" | "B1" | "B2";
}

export const H1_PROTOCOLS = ["B0", "B1", "B2"] as const;

const BLOCK_NAMES = ["trunk", "branch", "local"];
const DEVIATIONS = [0.1, 0.18, 0.25];
const BRANCH_CODES = {
  2: [
    [1, 0],
    [-1, 0],
  ],
  4: [
    [1, 1],
    [1, -1],
    [-1, 1],
    [-1, -1],
  ],
};
const LOCAL_STEP = 0.35;

const STIFFNESS: Record<H1["protocol"], (time: number) => Vector> = {
  B0: () => [2, 2, 2],
  B1: () => [0.5, 4, 4],
  B2: (time) => [0.5, time < 0.5 ? 6 : 1, 4],
};

/**
 * The continuous path that the guide points follow. Each interval's guide point is this path's position at the
 * interval's midpoint.
 */
export const h1Ramp = (dimension: number, time: number): Vector =>
  scaled(unitVector(dimension, 0), 3 * Math.min(2 * time, 1));

export function h1Problem({ dimension, branches, locals, protocol }: H1): Problem {
  const [trunk, branch] = dimension < 8 ? [1, 2] : dimension < 16 ? [2, 2] : [2, 4];
  const sizes = [trunk, branch, dimension - trunk - branch];
  const perCoordinate = (perBlock: Vector): Vector => sizes.flatMap((size, block) => zeros(size).fill(perBlock[block]));
  const means = BRANCH_CODES[branches].flatMap((code) =>
    range(locals).map((l) => {
      const mean = h1Ramp(dimension, 1).toSpliced(trunk, 2, ...code);
      if (locals > 1) mean[trunk + branch + (l % sizes[2])] = LOCAL_STEP * (-1) ** Math.floor(l / sizes[2]);
      return mean;
    }),
  );
  return problemOf({
    name: `H1 ${protocol}, d = ${dimension}, M = ${means.length}`,
    description: DESCRIPTIONS[`h1${protocol}`],
    protocol: evenProtocol(12, (time) => ({
      nu: h1Ramp(dimension, time),
      beta: diagonalRows(perCoordinate(STIFFNESS[protocol](time))),
    })),
    source: { kind: "point", position: zeros(dimension) },
    target: {
      components: equalComponents(means, diagonalRows(perCoordinate(DEVIATIONS.map((deviation) => deviation ** 2)))),
    },
    blocks: sizes.map((size, block) => ({ name: BLOCK_NAMES[block], size })),
  });
}
