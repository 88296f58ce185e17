/**
 * The rule for all colours of particles and densities. A point takes the colour of its most likely ending, mixed with
 * the neutral colour. The strength of the colour is the largest responsibility minus the second largest. So a point
 * that is undecided between endings is neutral, however many endings there are. `ranking.wgsl` has the same rule for
 * the GPU.
 */

import type { Frame, Palette } from "./frame.ts";

export class Ranking {
  /** `first` is the largest responsibility so far, and `total` is the sum of all. They need not be normalised. */
  first = 0;
  total = 0;
  private second = 0;
  private leader = 0;
  /** The ending whose terms are being added. `share` is the sum of its terms so far. */
  private ending = 0;
  private share = 0;

  clear(): void {
    this.first = this.second = this.total = this.share = 0;
  }

  /** Adds one term to an ending's responsibility. All terms of one ending must be added consecutively. */
  add(ending: number, share: number): void {
    if (ending !== this.ending) this.closeEnding();
    this.ending = ending;
    this.share += share;
    this.total += share;
  }

  /** Finishes the ranking, and writes the red, green and blue of the resulting colour to `out`, from index `at`. */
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

/**
 * The palette for the density and the route. While the particles are coloured by their starts, both are drawn in the
 * neutral colour, unless the map of responsibilities is shown.
 */
export function backdropPalette({ palette, layers }: Frame): Palette {
  return layers.byStart && !layers.map
    ? { ...palette, components: palette.components.map(() => palette.neutral) }
    : palette;
}
