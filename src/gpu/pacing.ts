import { clamp, median } from "../math/linalg/vector.ts";

/**
 * The highest latency that is believed. Firefox reports finished work every 100 ms, and a longer wait only means that
 * the machine was busy.
 */
const MAX_LATENCY_MILLISECONDS = 110;
const SAMPLES = 5;
/** Work counts as overdue if it has not been reported as finished after this many times the latency. */
const PATIENCE = 1.25;

/**
 * Keeps work from piling up on a GPU, without waiting for a browser that is merely slow to report finished work. The
 * browser's reporting latency is measured again whenever the queue is empty, because a single measurement may fall in a
 * busy moment.
 */
export class Pacing {
  /** When each piece of unreported work was submitted. */
  private readonly unreported = new Map<Promise<unknown>, number>();
  private samples = [0];
  private sampling = false;

  constructor(private readonly queue: GPUQueue) {}

  /** How many milliseconds the browser takes to report that the GPU's queue is empty. */
  get latency(): number {
    return clamp(median(this.samples), 0, MAX_LATENCY_MILLISECONDS);
  }

  /** Measures the latency for the first time. */
  async start(): Promise<void> {
    await this.queue.onSubmittedWorkDone();
    this.samples = [await this.timeEmptyWait()];
  }

  /** Resolves when all that has been submitted is done. */
  finished(): Promise<void> {
    const report = this.queue.onSubmittedWorkDone();
    // A failed device is reported through `device.lost`.
    const settled: Promise<void> = report
      .catch(() => undefined)
      .then(() => {
        this.unreported.delete(settled);
        if (this.unreported.size === 0 && !this.sampling) this.sample().catch(() => undefined);
      });
    this.unreported.set(settled, performance.now());
    return report;
  }

  /** Call this before submitting more work. It waits if the GPU is overdue in finishing earlier work. */
  async waitForCapacity(): Promise<void> {
    const due = performance.now() - PATIENCE * this.latency;
    const [oldest = Infinity] = this.unreported.values();
    // If the device has fallen behind, wait until its queue is empty. That also triggers a new measurement of the
    // latency.
    if (oldest <= due) await Promise.all(this.unreported.keys());
  }

  private async sample(): Promise<void> {
    this.sampling = true;
    this.samples = [...this.samples, await this.timeEmptyWait()].slice(-SAMPLES);
    this.sampling = false;
  }

  /**
   * Measures how long the browser takes to report on an empty queue. Call this just after a report. If the browser
   * reports on a timer, the measurement then covers a whole period of that timer.
   */
  private async timeEmptyWait(): Promise<number> {
    const began = performance.now();
    await this.queue.onSubmittedWorkDone();
    return performance.now() - began;
  }
}
