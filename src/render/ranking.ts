/**
 * The one rule for colour: the leading ending's, mixed with the neutral by how far its share leads the next one's. So
 * whatever is torn between endings is neutral, however many there are. `ranking.wgsl` is the shader twin.
 */

import type { Frame, Palette } from "./frame.ts";

export class Ranking {
  /** The largest share of an ending so far, and the sum of all. They need not be normalised. */
  first = 0;
  total = 0;
  private second = 0;
  private leader = 0;
  /** The ending whose terms are being added, and their sum. */
  private ending = 0;
  private share = 0;

  clear(): void {
    this.first = this.second = this.total = this.share = 0;
  }

  /** The terms of one ending must come one after another. */
  add(ending: number, share: number): void {
    if (ending !== this.ending) this.closeEnding();
    this.ending = ending;
    this.share += share;
    this.total += share;
  }

  /** Ends the ranking, and writes red, green and blue. */
  writeColour(out: Float32Array, at: number, { neutral, components }: Palette): void {
    this.closeEnding();
    const lead = this.total > 0 ? (this.first - this.second) / this.total : 0;
    const colour = components[this.leader];
    for (let i = 0; i < 3; i++) out[at + i] = neutral[i] + lead * (colour[i] - neutral[i]);
  }

  private closeEnding(): void {
    this.second = Math.max(this.second, Math.min(this.first, this.share));
    if (this.share > this.first) {
      this.first = this.share;
      this.leader = this.ending;
    }
    this.share = 0;
  }
}

/** While the particles are coloured by their starts, the density and the route have no colours of their own. */
export function backdropPalette({ palette, layers }: Frame): Palette {
  return layers.byStart && !layers.map
    ? { ...palette, components: palette.components.map(() => palette.neutral) }
    : palette;
}
