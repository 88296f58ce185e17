/**
 * Restricts a bridge to the paths that end in one class of the target. Those paths are made of the pairs whose target
 * component is in the class, so they form a bridge themselves.
 */

import { sum } from "../linalg/vector.ts";
import { lastLeg, type Bridge } from "./bridge.ts";
import { legOf, solveLeg, type Pairs } from "./leg.ts";
import { weightsOf } from "./mixture.ts";
import { lawOfEnd } from "./pairs.ts";

/** The total weight of the target components that belong to the named class. */
export const weightOfClass = (bridge: Bridge, name: string): number =>
  sum(weightsOf(lastLeg(bridge).target).filter((_, k) => bridge.classes[k] === name));

/**
 * Returns a function that conditions a weight on the class. The weight is divided by the class's total weight if ending
 * k is in the class, and becomes 0 otherwise.
 */
function weightWithin(bridge: Bridge, name: string): (weight: number, k: number) => number {
  const total = weightOfClass(bridge, name);
  return (weight, k) => (bridge.classes[k] === name ? weight / total : 0);
}

/**
 * All pairs of a single-leg bridge, with their weights conditioned on the class. Pairs that end outside the class get
 * weight 0.
 */
export function pairsOfClass(bridge: Bridge, name: string): Pairs {
  const within = weightWithin(bridge, name);
  return bridge.legs[0].pairs.map((group) => ({
    ...group,
    weights: group.weights.map((weight, n) => within(weight, group.endings[n])),
  }));
}

const known = new WeakMap<Bridge, Map<string, Bridge>>();

/**
 * The bridge conditioned on ending in the named class. `bridge` must have one leg. Endings outside the class keep their
 * indices and get weight 0. The result is cached, so repeated calls return the same object.
 */
export function bridgeOfClass(bridge: Bridge, name: string): Bridge {
  const byName = known.get(bridge) ?? new Map<string, Bridge>();
  const own = byName.get(name) ?? solveClass(bridge, name);
  known.set(bridge, byName.set(name, own));
  return own;
}

function solveClass(bridge: Bridge, name: string): Bridge {
  const [whole] = bridge.legs;
  const within = weightWithin(bridge, name);
  const target = whole.target.map((group) => ({
    ...group,
    weights: group.weights.map((weight, n) => within(weight, group.members[n])),
  }));
  const pairs = pairsOfClass(bridge, name);
  const leg =
    whole.coupling === "independent"
      ? solveLeg(whole, target)
      : legOf(whole, target, { pairs, departure: lawOfEnd(pairs, "source"), arrival: lawOfEnd(pairs, "target") });
  return { ...bridge, legs: [leg], paperLeg: bridge.paperLeg && leg };
}
