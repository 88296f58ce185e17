/**
 * Bounds and penalties are measured from the protocol that the user made, its anchor. Keep learning holds on to that
 * through any number of runs. Otherwise the guides would creep past their reach, and never come back once pushed aside.
 */

import type { Protocol } from "../../../math/model.ts";
import { isSame, type Problem } from "../../../problem/problem.ts";

const anchors = new WeakMap<Protocol, Problem>();

/** `from` is the problem that `learned` was learned from. */
export const rememberAnchor = (learned: Protocol, from: Problem): void => void anchors.set(learned, from);

/** The problem with its protocol's anchor. Other settings may free other coefficients, so they begin afresh. */
export function withAnchor(problem: Problem): Problem {
  const anchor = anchors.get(problem.protocol);
  return anchor && isSame(anchor.learning, problem.learning) ? { ...problem, protocol: anchor.protocol } : problem;
}
