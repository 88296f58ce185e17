/** Between two slices of work, stale work can be dropped and progress shown. */
const SLICE_MILLISECONDS = 60;
/** What a frame may spend on replaying the paths during a gesture. */
const DRAFT_MILLISECONDS = 12;
/** A GPU may take this long to report even work that took no time. */
const LATENCY_MILLISECONDS = 30;
const FEWEST_PARTICLES = 256;

/** Learns how fast this device moves particles. Cost is counted in numbers read or drawn. */
export class Pace {
  private costPerMillisecond = 4e5;

  record(cost: number, milliseconds: number): void {
    // Latency hides the true speed somewhere between these two. The estimate moves only if it lies outside them.
    const atLeast = cost / Math.max(milliseconds, 1);
    const atMost = cost / Math.max(milliseconds - LATENCY_MILLISECONDS, 0);
    if (atLeast > this.costPerMillisecond) this.costPerMillisecond = atLeast;
    else if (atMost < this.costPerMillisecond) this.costPerMillisecond = Math.sqrt(atMost * this.costPerMillisecond);
  }

  sliceSteps(costPerStep: number): number {
    return Math.floor((SLICE_MILLISECONDS * this.costPerMillisecond) / costPerStep);
  }

  /** A power of two, so that the cloud does not flicker as the estimate wavers. */
  draftParticles(costPerParticle: number): number {
    const affordable = (DRAFT_MILLISECONDS * this.costPerMillisecond) / costPerParticle;
    return Math.max(FEWEST_PARTICLES, 2 ** Math.round(Math.log2(affordable)));
  }
}
