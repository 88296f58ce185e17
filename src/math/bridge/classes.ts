/** The paths that end in one class of the target. They are the pairs of that class, and so a bridge in their own right. */

import { sum } from "../linalg/vector.ts";
import { lastLeg, type Bridge } from "./bridge.ts";
import { legOf, solveLeg, type Pairs } from "./leg.ts";
import { weightsOf } from "./mixture.ts";
import { lawOfEnd } from "./pairs.ts";

/** The share of the target that the class has. */
export const weightOfClass = (bridge: Bridge, name: string): number =>
  sum(weightsOf(lastLeg(bridge).target).filter((_, k) => bridge.classes[k] === name));

/** Gives the weight that something which leads to ending k has within the class. */
function weightWithin(bridge: Bridge, name: string): (weight: number, k: number) => number {
  const total = weightOfClass(bridge, name);
  return (weight, k) => (bridge.classes[k] === name ? weight / total : 0);
}

/** All pairs of a bridge's one leg, with the weights that they have within the class. */
export function pairsOfClass(bridge: Bridge, name: string): Pairs {
  const within = weightWithin(bridge, name);
  return bridge.legs[0].pairs.map((group) => ({
    ...group,
    weights: group.weights.map((weight, n) => within(weight, group.endings[n])),
  }));
}

const known = new WeakMap<Bridge, Map<string, Bridge>>();

/** The bridge must have one leg. The other endings keep their numbers, with no weight. It is the same object at every call. */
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
