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
    const measured = cost / Math.max(milliseconds, 1);
    // A short slice is mostly latency: it can show that the device is faster than thought, but not slower.
    if (measured > this.costPerMillisecond) this.costPerMillisecond = measured;
    else if (milliseconds > LATENCY_MILLISECONDS)
      this.costPerMillisecond = Math.sqrt(measured * this.costPerMillisecond);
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
