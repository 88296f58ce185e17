/** The CPU version of `grid.wgsl`. */

import type { Lattice, Palette } from "../frame.ts";
import { Ranking } from "../ranking.ts";
import { blend, type Blender } from "../worker/blend.ts";
import type { TermSet } from "../worker/term-set.ts";
import type { Term } from "../worker/terms.ts";

function colourBlender(terms: readonly Term[], palette: Palette): Blender {
  const ranking = new Ranking();
  const endings = Int32Array.from(terms, ({ ending }) => ending);
  return {
    stride: 4,
    add: (index, share) => ranking.add(endings[index], share),
    finish(out, at) {
      ranking.writeColour(out, at, palette);
      ranking.clear();
    },
  };
}

/**
 * Returns four numbers per grid point: the colour of the responsibilities, and the log-density relative to its peak.
 * The colour comes from the field terms if `mapped` is set, and otherwise from the density terms. Values are accurate
 * only where the log-density is within `depth` of the peak.
 */
export function fillGrid(
  lattice: Lattice,
  set: TermSet,
  mapped: boolean,
  palette: Palette,
  depth = Infinity,
): Float32Array {
  const faintest = -depth - Math.log(set.densityTerms.length / set.columns);
  const density = blend(lattice, set, set.densityTerms, colourBlender(set.densityTerms, palette), faintest);
  const { values } = mapped ? blend(lattice, set, set.fieldTerms, colourBlender(set.fieldTerms, palette)) : density;
  for (let point = 0; point < density.logTotals.length; point++) values[4 * point + 3] = density.logTotals[point];
  return values;
}
