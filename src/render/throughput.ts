/** What is known of a device before it has been measured. Cost is counted in numbers read or drawn as noise. */
export interface Speed {
  readonly costPerMillisecond: number;
  /** It may take this many milliseconds to report even work that took no time. It can change as more is learned. */
  readonly latency: number;
}

/**
 * Stepping is cut into slices of about this length. Between two of them, stale work is dropped and progress is shown.
 */
const SLICE_MILLISECONDS = 60;
/** Replaying the paths during a gesture aims at the first, by longer steps. Only past the second are particles left out. */
const DRAFT_MILLISECONDS = { smooth: 8, most: 64 };
const FEWEST_PARTICLES = 256;

/** Learns how fast this device moves particles. */
export class ThroughputEstimate {
  private readonly speed: Speed;
  private costPerMillisecond: number;
  private draftPower = 0;

  constructor(speed: Speed) {
    this.speed = speed;
    this.costPerMillisecond = speed.costPerMillisecond;
  }

  record(cost: number, milliseconds: number): void {
    // The true speed lies between these two, as the latency is not known exactly. The estimate moves only if it is
    // outside.
    const atLeast = cost / Math.max(milliseconds, 1);
    const atMost = cost / Math.max(milliseconds - this.speed.latency, 0);
    if (atLeast > this.costPerMillisecond) this.costPerMillisecond = atLeast;
    else if (atMost < this.costPerMillisecond) this.costPerMillisecond = Math.sqrt(atMost * this.costPerMillisecond);
  }

  sliceSteps(costPerStep: number): number {
    return Math.floor((Math.max(SLICE_MILLISECONDS, 2 * this.speed.latency) * this.costPerMillisecond) / costPerStep);
  }

  /** Waiting for less work than this would cost more than the work. */
  isWorthWaitingFor(cost: number): boolean {
    return cost >= this.speed.latency * this.costPerMillisecond;
  }

  /** The least power of two of steps to take as one, for a replay of this cost to keep up with a gesture. */
  draftStride(cost: number): number {
    return 2 ** Math.max(Math.ceil(Math.log2(cost / (DRAFT_MILLISECONDS.smooth * this.costPerMillisecond))), 0);
  }

  /**
   * How many particles a gesture can afford: a power of two, which changes only when it is off by a factor of two, so
   * that the cloud does not flicker.
   */
  draftParticles(costPerParticle: number): number {
    const power = Math.log2((DRAFT_MILLISECONDS.most * this.costPerMillisecond) / costPerParticle);
    if (!(Math.abs(power - this.draftPower) < 1)) this.draftPower = Math.round(power);
    return Math.max(FEWEST_PARTICLES, 2 ** this.draftPower);
  }
}
