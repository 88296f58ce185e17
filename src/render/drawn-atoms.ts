/** The most (start, target component) pairs that a picture's density and fields are made of. */
const MAX_PAIRS = 2048;
/** A problem on a line gets fewer, because each of its plot's hundreds of columns has pairs of its own. */
const MAX_PAIRS_ON_A_LINE = 256;

export function drawnAtoms(atoms: number, targetCount: number, dimension: number): number {
  return Math.min(atoms, Math.floor((dimension === 1 ? MAX_PAIRS_ON_A_LINE : MAX_PAIRS) / targetCount));
}
