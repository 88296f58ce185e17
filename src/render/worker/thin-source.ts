import type { Bridge } from "../../math/bridge/bridge.ts";
import type { Leg } from "../../math/bridge/leg.ts";
import { componentsOf, mixtureOf, sizeOf } from "../../math/bridge/mixture.ts";
import { independentPairs } from "../../math/bridge/pairs.ts";
import { atQuantiles } from "../../math/linalg/vector.ts";
import { drawnSourceCount } from "../frame.ts";

const thinned = new WeakMap<Leg, Pick<Leg, "source" | "significantPairs">>();

/**
 * The source and the pairs that are used to draw a leg. In the paper's model the source may have very many components.
 * It is then replaced by a subset of them, chosen at evenly spaced quantiles of their weights.
 */
export function drawnPartOf({ paperLeg, dimension }: Bridge, leg: Leg): Pick<Leg, "source" | "significantPairs"> {
  const count = drawnSourceCount(sizeOf(leg.source), leg.targetCount, dimension);
  if (leg !== paperLeg || count === sizeOf(leg.source)) return leg;
  let result = thinned.get(leg);
  if (!result) {
    const atoms = componentsOf(leg.source);
    const kept = atQuantiles(
      atoms.map(({ weight }) => weight),
      count,
    ).map((index) => ({ ...atoms[index], weight: 1 }));
    const source = mixtureOf(kept);
    thinned.set(leg, (result = { source, significantPairs: independentPairs(source, leg.target) }));
  }
  return result;
}
