import type { Bridge } from "../../math/bridge/bridge.ts";
import { componentsOf, mixtureOf, sizeOf } from "../../math/bridge/mixture.ts";
import { atQuantiles } from "../../math/linalg/vector.ts";

/** The most (start, target component) pairs that a picture's density and fields are made of. */
const MAX_PAIRS = 2048;
/** A problem on a line gets fewer, because each of its plot's hundreds of columns has pairs of its own. */
const MAX_PAIRS_ON_A_LINE = 256;

export function drawnAtoms(atoms: number, targetCount: number, dimension: number): number {
  return Math.min(atoms, Math.floor((dimension === 1 ? MAX_PAIRS_ON_A_LINE : MAX_PAIRS) / targetCount));
}

const thinned = new WeakMap<Bridge, Bridge>();

/** For pictures only: a huge source is replaced by the atoms at evenly spaced quantiles of its weights. */
export function thinSource(bridge: Bridge): Bridge {
  const count = drawnAtoms(sizeOf(bridge.source), bridge.targetCount, bridge.dimension);
  if (count === sizeOf(bridge.source)) return bridge;
  let result = thinned.get(bridge);
  if (!result) {
    const atoms = componentsOf(bridge.source);
    const kept = atQuantiles(
      atoms.map(({ weight }) => weight),
      count,
    ).map((index) => ({ ...atoms[index], weight: 1 }));
    thinned.set(bridge, (result = { ...bridge, source: mixtureOf(kept) }));
  }
  return result;
}
