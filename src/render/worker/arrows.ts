/**
 * Evaluates the control, the score and the velocity at a few hundred grid points. The page draws them as SVG arrows, so
 * it needs the numbers.
 */

import { ARROW_STRIDE, showsArrows, type Arrows, type Frame } from "../frame.ts";
import { arrowLattice } from "../style.ts";
import { blend, type Blender } from "./blend.ts";
import type { TermSet } from "./term-set.ts";
import type { FieldTerm } from "./terms.ts";

const arrowBlender = (terms: readonly FieldTerm[]): Blender => ({
  stride: ARROW_STRIDE,
  add(index, share, dx, dy, out, at) {
    const { control, controlGain, score, scoreGain, velocity, velocityGain } = terms[index];
    for (let i = 0; i < 2; i++) {
      out[at + i] += share * (control[i] + controlGain[i] * dx + controlGain[2 + i] * dy);
      out[at + 2 + i] += share * (score[i] + scoreGain[i] * dx + scoreGain[2 + i] * dy);
      out[at + 4 + i] += share * (velocity[i] + velocityGain[i] * dx + velocityGain[2 + i] * dy);
    }
  },
});

/**
 * Both back ends compute the arrows here, on the CPU. If a shader computed them, every frame would have to wait for a
 * read-back from the GPU.
 */
export function arrowsOf(frame: Frame, set: TermSet): Arrows | null {
  if (!showsArrows(frame) || set.fieldTerms.length === 0) return null;
  const lattice = arrowLattice(frame.viewport);
  return { lattice, values: blend(lattice, set, set.fieldTerms, arrowBlender(set.fieldTerms)).values };
}
