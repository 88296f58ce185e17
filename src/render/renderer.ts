import { clamp, lastAtOrBelow } from "../math/linalg/vector.ts";
import type { EulerTrouble } from "../math/particles/stability.ts";
import { WorkerHandle } from "../workers/worker-handle.ts";
import type { Backend, Drawn, Engine } from "./backend.ts";
import { showsParticles, type Frame, type Run } from "./frame.ts";
import { Pace } from "./throughput.ts";
import type { RunInfo, Studio } from "./worker/render-worker.ts";

export interface PaintOptions {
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
  readonly trouble: EulerTrouble | null;
}

/** One step of all particles, or colouring them, cannot be cancelled half-way, so its cost is bounded. */
const MAX_PASS_COST = 2 ** 34;

/** Draws frames on either back end. One call of `paint` or `readPositions` must end before the next begins. */
export class Painter {
  readonly canvas = document.createElement("canvas");
  private readonly backend: Backend;
  private readonly studio = new WorkerHandle<Studio>(
    new Worker(new URL("./cpu/cpu.worker.ts", import.meta.url), { type: "module" }),
  );
  private readonly engine: Engine;
  private readonly pace: Pace;
  private loaded?: { run: Run; info: RunInfo };
  private cloud?: { count: number; step: number };

  constructor(backend: Backend) {
    this.backend = backend;
    this.pace = new Pace(backend.speed);
    this.engine = backend.createEngine(this.studio, this.canvas);
  }

  async paint(run: Run, wanted: Frame, options: PaintOptions = {}): Promise<Picture> {
    const info = await this.load(run);
    options.signal?.throwIfAborted();
    const goal = lastAtOrBelow(info.times, wanted.time);
    const particles = this.particlesFor(info, wanted, goal, options.draft);
    const unstable = info.trouble?.kind === "unstable";
    const frame = { ...wanted, particles, layers: { ...wanted.layers, trails: wanted.layers.trails && !unstable } };
    if (particles > 0) await this.moveTo(info, particles, goal, options);
    const { onDrawn } = options;
    const drawn = await this.engine.draw(frame, onDrawn && (() => onDrawn(this.canvas)));
    return { ...drawn, run, frame, trouble: info.trouble };
  }

  readPositions(): Promise<Float64Array<ArrayBuffer>> {
    return this.engine.readPositions();
  }

  dispose(): void {
    this.studio.terminate();
    this.engine.dispose();
  }

  private async load(run: Run): Promise<RunInfo> {
    if (this.loaded?.run !== run) {
      this.loaded = { run, info: await this.studio.call((studio) => studio.load(run)) };
      this.cloud = undefined;
    }
    return this.loaded.info;
  }

  private particlesFor(info: RunInfo, frame: Frame, goal: number, draft = false): number {
    // Unstable steps would draw nonsense; the picture's `trouble` tells why there are no particles.
    if (!showsParticles(frame) || info.trouble?.kind === "unstable") return 0;
    const count = Math.min(
      frame.particles,
      this.backend.maxParticles(info.shape.sizes.dimension),
      Math.floor(MAX_PASS_COST / Math.max(info.stepCost, info.showCost)),
    );
    if (!draft) return count;
    if (this.cloud && this.cloud.step <= goal) return Math.min(count, this.cloud.count);
    return Math.min(count, this.pace.draftParticles(goal * info.stepCost + info.showCost));
  }

  private async moveTo(info: RunInfo, count: number, goal: number, options: PaintOptions): Promise<void> {
    if (this.cloud?.count !== count || this.cloud.step > goal) {
      this.cloud = undefined;
      await this.engine.reset(info, count);
      this.cloud = { count, step: 0 };
    }
    const { cloud } = this;
    const costPerStep = count * info.stepCost;
    while (cloud.step < goal) {
      const from = cloud.step;
      const pieceEnd = from - (from % info.pieceSteps) + info.pieceSteps;
      const to = clamp(from + this.pace.sliceSteps(costPerStep), from + 1, Math.min(goal, pieceEnd));
      const { milliseconds } = await this.engine.advance(from, to);
      const measured = milliseconds.then((spent) => this.pace.record((to - from) * costPerStep, spent));
      cloud.step = to;
      // The drawing is queued behind the last slice without waiting for it. If that fails, so does the drawing.
      if (to === goal) return void measured.catch(() => undefined);
      await measured;
      options.signal?.throwIfAborted();
      options.onProgress?.(to / goal);
    }
  }
}
