import { dimensionOf, legIndexAt } from "../../../math/model.ts";
import type { Picture, Renderer } from "../../../render/renderer.ts";
import { useDocument } from "../../foundation/state/document.ts";
import type { Slot } from "../../foundation/state/run.ts";
import { reportSample, reportTallies, useCloudSample } from "../../foundation/state/stage-status.ts";

const SAMPLE_MILLISECONDS = 300;
const TALLY_MILLISECONDS = 120;
/** The most coordinates in a sample, which passes through the page's own thread. At rest that is every particle in the plane. */
const SAMPLE_COORDINATES = { moving: 2 ** 16, resting: 2 ** 21 };

/** Reads of one kind, some time apart while the cloud moves. */
class Readings {
  private asked = -Infinity;
  /** How many reads were begun, and how many of those are answered or outdated. */
  private begun = 0;
  private ended = 0;

  constructor(private readonly restMilliseconds: number) {}

  get pending(): boolean {
    return this.ended < this.begun;
  }

  /** If a read fails, the next picture will too, and report why. */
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

/** Reads the tallies and the Accuracy panel's sample back from a renderer, now and then. No picture waits for either. */
export class CloudReader {
  private readonly opening = useDocument.getState().opening.serial;
  /** What the last sample at rest was of. Panning and zooming do not change it. */
  private sampled?: unknown[];
  private readonly tallies = new Readings(TALLY_MILLISECONDS);
  private readonly samples = new Readings(SAMPLE_MILLISECONDS);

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

  /** For when draws are shown in place of the particles. A sample names its own time and problem, so it can stay. */
  clearTallies(): void {
    this.tallies.dropPending();
    reportTallies(this.slot, null);
  }

  /** For when the stage shows no particles. */
  clear(): void {
    this.sampled = undefined;
    this.samples.dropPending();
    this.clearTallies();
  }
}
