import { clamp, lastAtOrBelow } from "../math/linalg/vector.ts";
import type { StabilityWarning } from "../math/particles/integrator.ts";
import type { Backend, Drawn, Engine } from "./backend.ts";
import { showsParticles, type Frame, type Run } from "./frame.ts";
import { ThroughputEstimate } from "./throughput.ts";
import type { RunInfo } from "./worker/render-worker.ts";

export interface RenderOptions {
  /** Allows fewer particles if the device could not otherwise keep up with a gesture. */
  readonly draft?: boolean;
  readonly signal?: AbortSignal;
  /** Gets the share of the steps that is done, while more remain. */
  readonly onProgress?: (share: number) => void;
  /** A WebGPU canvas can be copied only at this moment. */
  readonly onDrawn?: (canvas: HTMLCanvasElement) => void;
}

export interface Picture extends Drawn {
  readonly run: Run;
  /** What was drawn, which may have fewer particles than were asked for. */
  readonly frame: Frame;
  readonly warning: StabilityWarning | null;
}

/**
 * One step of all the particles cannot be cancelled half-way, nor can colouring them. This bounds the cost of either.
 */
const MAX_PASS_COST = 2 ** 34;

/** Draws frames on either back end. One call of `render` or `readPositions` must end before the next begins. */
export class Renderer {
  readonly canvas = document.createElement("canvas");
  private readonly backend: Backend;
  private readonly engine: Engine;
  private readonly throughput: ThroughputEstimate;
  private loaded?: { run: Run; info: RunInfo };
  private cloud?: { count: number; step: number };

  constructor(backend: Backend) {
    this.backend = backend;
    this.throughput = new ThroughputEstimate(backend.speed);
    this.engine = backend.createEngine(this.canvas);
  }

  async render(run: Run, wanted: Frame, options: RenderOptions = {}): Promise<Picture> {
    const info = await this.load(run);
    options.signal?.throwIfAborted();
    const goal = lastAtOrBelow(info.times, wanted.time);
    const particles = this.particlesFor(info, wanted, goal, options.draft);
    const unstable = info.warning?.kind === "unstable";
    const frame = { ...wanted, particles, layers: { ...wanted.layers, trails: wanted.layers.trails && !unstable } };
    if (particles > 0) await this.moveTo(info, particles, goal, options);
    const { onDrawn } = options;
    const drawn = await this.engine.draw(frame, onDrawn && (() => onDrawn(this.canvas)));
    return { ...drawn, run, frame, warning: info.warning };
  }

  readPositions(): Promise<Float64Array<ArrayBuffer>> {
    return this.engine.readPositions();
  }

  dispose(): void {
    this.engine.dispose();
  }

  private async load(run: Run): Promise<RunInfo> {
    if (this.loaded?.run !== run) {
      this.loaded = { run, info: await this.engine.load(run) };
      this.cloud = undefined;
    }
    return this.loaded.info;
  }

  private particlesFor(info: RunInfo, frame: Frame, goal: number, draft = false): number {
    // Unstable steps would draw nonsense; the picture's `warning` tells why there are no particles.
    if (!showsParticles(frame) || info.warning?.kind === "unstable") return 0;
    const count = Math.min(
      frame.particles,
      this.backend.maxParticles(info.shape.sizes.dimension),
      Math.floor(MAX_PASS_COST / Math.max(info.stepCost, info.showCost)),
    );
    if (!draft) return count;
    if (this.cloud && this.cloud.step <= goal) return Math.min(count, this.cloud.count);
    return Math.min(count, this.throughput.draftParticles(goal * info.stepCost + info.showCost));
  }

  private async moveTo(info: RunInfo, count: number, goal: number, options: RenderOptions): Promise<void> {
    if (this.cloud?.count !== count || this.cloud.step > goal) {
      this.cloud = undefined;
      await this.engine.reset(info, count);
      this.cloud = { count, step: 0 };
    }
    const { cloud } = this;
    const costPerStep = count * info.stepCost;
    while (cloud.step < goal) {
      const from = cloud.step;
      const chunkEnd = from - (from % info.chunkSteps) + info.chunkSteps;
      const to = clamp(from + this.throughput.sliceSteps(costPerStep), from + 1, Math.min(goal, chunkEnd));
      const { milliseconds } = await this.engine.advance(from, to);
      const measured = milliseconds.then((spent) => this.throughput.record((to - from) * costPerStep, spent));
      cloud.step = to;
      // The frame is queued behind the last slice, without waiting for it. If the slice fails, drawing will report it.
      if (to === goal) return void measured.catch(() => undefined);
      await measured;
      options.signal?.throwIfAborted();
      options.onProgress?.(to / goal);
    }
  }
}
