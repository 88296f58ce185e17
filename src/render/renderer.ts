import type { StabilityWarning } from "../math/integrators/integrator.ts";
import { lastAtOrBelow } from "../math/linalg/vector.ts";
import { millisecondsFor, sliceEnd, SpeedEstimate } from "../simulation/speed.ts";
import type { Backend, Drawn, Engine, Raster } from "./backend.ts";
import { draftCost, draftParticles, draftStride } from "./drafts.ts";
import { differOnlyInGuides, showsParticles, type Frame, type Run } from "./frame.ts";
import type { MeanPath } from "./worker/mean-paths.ts";
import type { RunInfo } from "./worker/render-worker.ts";

export interface RenderOptions {
  /**
   * Allows approximations that keep up with a gesture: shifting the existing particles, taking longer steps and, if
   * that is not enough, using fewer particles.
   */
  readonly draft?: boolean;
  readonly signal?: AbortSignal;
  /** Called with the fraction of the steps that is done, as long as more steps remain. */
  readonly onProgress?: (share: number) => void;
}

export interface Picture extends Drawn {
  readonly run: Run;
  /** What was drawn, which may have fewer particles than were asked for. */
  readonly frame: Frame;
  readonly warning: StabilityWarning | null;
  /** How the particles were moved, in words. */
  readonly method: string;
  /** Whether a draft's approximation was used. If so, `readPositions` does not give the true positions for this run. */
  readonly approximate: boolean;
  /** The route's mean paths. This is the identical list until the problem or the plane changes. */
  readonly meanPaths: readonly MeanPath[];
}

/**
 * Limits one pass over all particles, such as a single step or colouring them, because a pass cannot report progress.
 * The number of particles is reduced so that a pass stays within both `cost` and, at the back end's assumed speed,
 * `milliseconds`.
 */
const LONGEST_PASS = { cost: 2 ** 34, milliseconds: 1500 };

/** Draws frames on the GPU or the CPU back end. One call of `render` must end before the next begins. */
export class Renderer {
  private readonly engine: Engine;
  private readonly speed: SpeedEstimate;
  /**
   * The particles were simulated for `particleRun`, which `info` describes. During a drag the renderer may reuse old
   * particles for a quick picture, and `particleRun` is then an earlier run than `run`.
   */
  private loaded?: { run: Run; particleRun: Run; info: RunInfo };
  private cloud?: { count: number; step: number; tookLongSteps: boolean };
  /** How many particles the last draft that replayed the paths could afford. */
  private affordable?: number;
  private meanPaths: readonly MeanPath[] = [];

  /** Without a canvas it draws off screen, and `readPixels` gives the picture. */
  constructor(
    private readonly backend: Backend,
    readonly canvas?: HTMLCanvasElement,
  ) {
    this.speed = new SpeedEstimate(backend.speed);
    this.engine = backend.createEngine(this.speed, canvas);
  }

  async render(run: Run, wanted: Frame, options: RenderOptions = {}): Promise<Picture> {
    const { draft = false } = options;
    if (!draft && this.cloud?.tookLongSteps) this.cloud = undefined;
    // Trails are always simulated for the current run, so they would not join up with shifted particles.
    const { info, particleRun } = await this.load(run, draft && !wanted.layers.trails);
    options.signal?.throwIfAborted();
    const goal = lastAtOrBelow(info.times, wanted.time);
    const particles = this.particlesFor(info, wanted, goal, draft);
    const unstable = info.warning?.kind === "unstable";
    const layers = { ...wanted.layers, trails: wanted.layers.trails && !unstable };
    const frame = { ...wanted, particles, layers, rough: draft };
    if (particles > 0) await this.moveTo(info, particles, goal, options);
    const drawn = await this.engine.draw(frame);
    this.meanPaths = drawn.annotations.newPaths ?? this.meanPaths;
    const approximate = particleRun !== run || this.cloud?.tookLongSteps === true;
    return { ...drawn, run, frame, warning: info.warning, method: info.method, approximate, meanPaths: this.meanPaths };
  }

  async readPixels(): Promise<Raster> {
    const raster = await this.engine.readPixels();
    if (!raster) throw new Error("Only a picture that was drawn off screen can be read.");
    return raster;
  }

  readTallies(): Promise<Uint32Array> {
    return this.engine.readTallies();
  }

  readPositions(most?: number): Promise<Float64Array<ArrayBuffer>> {
    return this.engine.readPositions(most);
  }

  dispose(): void {
    this.engine.dispose();
  }

  private async load(run: Run, mayShift: boolean): Promise<NonNullable<Renderer["loaded"]>> {
    const { loaded } = this;
    if (loaded?.run === run && (mayShift || loaded.particleRun === run)) return loaded;
    if (mayShift && loaded && differOnlyInGuides(loaded.particleRun, run)) {
      await this.engine.shiftGuides(run);
      return (this.loaded = { ...loaded, run });
    }
    this.loaded = { run, particleRun: run, info: await this.engine.load(run) };
    this.cloud = undefined;
    return this.loaded;
  }

  private particlesFor(info: RunInfo, frame: Frame, goal: number, draft: boolean): number {
    // Unstable steps would draw nonsense; the picture's `warning` tells why there are no particles.
    if (!showsParticles(frame) || info.warning?.kind === "unstable") return 0;
    const passCost = Math.min(LONGEST_PASS.cost, LONGEST_PASS.milliseconds * this.backend.speed.costPerMillisecond);
    const count = Math.min(
      frame.particles,
      this.backend.maxParticles(info),
      Math.floor(passCost / Math.max(info.stepCost, info.showCost)),
    );
    if (!draft) return count;
    if (this.cloud && this.cloud.step <= goal) return Math.min(count, this.cloud.count);
    this.affordable = draftParticles(draftCost(info, goal), this.speed, this.affordable);
    return Math.min(count, this.affordable);
  }

  private async moveTo(info: RunInfo, count: number, goal: number, options: RenderOptions): Promise<void> {
    if (this.cloud?.count !== count || this.cloud.step > goal) {
      this.cloud = undefined;
      await this.engine.reset(info, count);
      const stride = options.draft ? draftStride(info, count, goal, this.speed) : 1;
      if (stride > 1) await this.engine.takeLongSteps(goal, stride);
      this.cloud = { count, step: stride > 1 ? goal : 0, tookLongSteps: stride > 1 };
    }
    const { cloud } = this;
    const costPerStep = count * info.stepCost;
    for (let queued = 0; cloud.step < goal;) {
      const from = cloud.step;
      const to = sliceEnd(info, count, from, goal, this.speed);
      const { milliseconds } = await this.engine.advance(from, to);
      const measured = milliseconds.then((spent) => this.speed.record((to - from) * costPerStep, spent));
      // If the slice fails, drawing will report it.
      measured.catch(() => undefined);
      cloud.step = to;
      // The frame is queued behind the last slice, without waiting for it.
      if (to === goal) return;
      queued += (to - from) * costPerStep;
      // Wait for the device only once the queued work takes longer than its latency. For less work, waiting would waste
      // time.
      if (millisecondsFor(queued, this.speed) >= this.speed.latency) queued = await measured.then(() => 0);
      options.signal?.throwIfAborted();
      options.onProgress?.(to / goal);
    }
  }
}
