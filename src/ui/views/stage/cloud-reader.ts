import { dimensionOf, legIndexAt } from "../../../math/model.ts";
import type { Picture, Renderer } from "../../../render/renderer.ts";
import { useDocument } from "../../foundation/state/document.ts";
import type { Slot } from "../../foundation/state/run.ts";
import { reportSample, reportTallies, useCloudSample } from "../../foundation/state/stage-status.ts";

const SAMPLE_MILLISECONDS = 300;
const TALLY_MILLISECONDS = 120;
/**
 * The most coordinates that one sample may hold, because samples pass through the main thread. The limit for a resting
 * cloud is enough for every particle of a two-dimensional problem.
 */
const SAMPLE_COORDINATES = { moving: 2 ** 16, resting: 2 ** 21 };

/**
 * Throttles one kind of read from the renderer. While the cloud moves, reads start at least `restMilliseconds` apart.
 */
class ThrottledReads {
  private asked = -Infinity;
  /** How many reads were begun, and how many of those are answered or outdated. */
  private begun = 0;
  private ended = 0;

  constructor(private readonly restMilliseconds: number) {}

  get pending(): boolean {
    return this.ended < this.begun;
  }

  /**
   * Reads a value and reports it, unless it is outdated by then. A failed read is ignored, because the next picture
   * will fail for the same reason and report the error.
   */
  async take<Value>(moving: boolean, read: () => Promise<Value>, report: (value: Value) => void): Promise<void> {
    const now = performance.now();
    if (moving && now - this.asked < this.restMilliseconds) return;
    this.asked = now;
    const serial = ++this.begun;
    await read().then(
      (value) => serial > this.ended && report(value),
      () => undefined,
    );
    this.ended = Math.max(this.ended, serial);
  }

  dropPending(): void {
    this.ended = this.begun;
  }
}

/**
 * Periodically reads the tallies, and a sample of particles for the Accuracy tab, back from a renderer. The renderer
 * may draw the next picture while a read is still in progress.
 */
export class CloudReader {
  private readonly opening = useDocument.getState().opening.serial;
  /**
   * The run, time and particle count of the last sample of a resting cloud. Panning and zooming change none of them, so
   * they cause no new sample.
   */
  private sampled?: unknown[];
  private readonly tallies = new ThrottledReads(TALLY_MILLISECONDS);
  private readonly samples = new ThrottledReads(SAMPLE_MILLISECONDS);

  constructor(
    private readonly slot: Slot,
    private readonly onTallies: () => void,
  ) {}

  /** Whether the tallies on the stage are still those of an earlier picture. */
  get busy(): boolean {
    return this.tallies.pending;
  }

  read(renderer: Renderer, { run, frame: { particles, time }, approximate }: Picture, moving: boolean): void {
    const isSampled = this.slot === "current" && useCloudSample.getState().wanted;
    if (particles === 0) {
      this.clear();
      if (isSampled) reportSample(null);
      return;
    }
    const leg = legIndexAt(run.problem, time);
    void this.tallies
      .take(
        moving,
        () => renderer.readTallies(),
        (counts) => reportTallies(this.slot, { leg, shares: Array.from(counts, (count) => count / particles) }),
      )
      .then(this.onTallies);
    const subject = [run, time, particles];
    const before = this.sampled;
    this.sampled = isSampled && !approximate && !moving ? subject : undefined;
    if (!isSampled || approximate || (this.sampled && subject.every((part, i) => part === before?.[i]))) return;
    const most = Math.floor(SAMPLE_COORDINATES[moving ? "moving" : "resting"] / dimensionOf(run.problem));
    void this.samples.take(
      moving,
      () => renderer.readPositions(most),
      (positions) => reportSample({ opening: this.opening, run, time, particles, positions }),
    );
  }

  /**
   * Clears the tallies, for when the stage shows samples of the exact marginal instead of the particles. The Accuracy
   * tab's sample is kept, because it records its own time and problem.
   */
  clearTallies(): void {
    this.tallies.dropPending();
    reportTallies(this.slot, null);
  }

  /** Clears the tallies and drops all pending reads, for when the stage shows no particles. */
  clear(): void {
    this.sampled = undefined;
    this.samples.dropPending();
    this.clearTallies();
  }
}
