/**
 * Learning measures its bounds and penalties from the protocol that the user made, which is called the anchor. This map
 * gives each learned protocol's anchor, so that Keep learning uses the same anchor in every run. Otherwise the guide
 * points would drift further with each run, and would not return after an obstacle had pushed them aside.
 */

import type { Protocol } from "../../../math/model.ts";
import { isSame, type Problem } from "../../../problem/problem.ts";

const anchors = new WeakMap<Protocol, Problem>();

/** `from` is the problem that `learned` was learned from. */
export const rememberAnchor = (learned: Protocol, from: Problem): void => void anchors.set(learned, from);

/**
 * Returns the problem with its protocol replaced by that protocol's anchor. If the learning settings have changed,
 * different coefficients may be free, so the problem is returned unchanged and becomes the new anchor.
 */
export function withAnchor(problem: Problem): Problem {
  const anchor = anchors.get(problem.protocol);
  return anchor && isSame(anchor.learning, problem.learning) ? { ...problem, protocol: anchor.protocol } : problem;
}
