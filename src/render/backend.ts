import type { Plan } from "../simulation/plan.ts";
import type { Speed } from "../simulation/speed.ts";
import type { Arrows, Frame, Run } from "./frame.ts";
import type { Annotations } from "./worker/annotations.ts";
import type { RunInfo } from "./worker/render-worker.ts";

/** A back end moves the particles and draws the pictures, on either the GPU or the CPU. */
export interface Backend {
  readonly kind: "gpu" | "software-gpu" | "cpu";
  readonly defaultParticles: number;
  readonly speed: Speed;
  /** The most particles that fit in memory. */
  maxParticles(plan: Plan): number;
  /**
   * Without a canvas, the engine keeps its picture for `readPixels`. `speed` is the renderer's continually updated
   * estimate of the device's speed.
   */
  createEngine(speed: Speed, canvas?: HTMLCanvasElement): Engine;
  dispose(): void;
}

/**
 * An engine holds one cloud of particles, one picture and one worker. `Renderer` decides which methods to call, and
 * when.
 */
export interface Engine<Info extends RunInfo = RunInfo> {
  /** Solves the run's problem in the worker. */
  load(run: Run): Promise<Info>;
  /**
   * Like `load`, for a run that differs from the particles' current run only in its guide points. The particles are
   * kept, and are drawn shifted.
   */
  shiftGuides(run: Run): Promise<void>;
  /** Makes room for `count` particles of the run that `load` described, all at their starts. */
  reset(run: Info, count: number): Promise<void>;
  /**
   * Queues the steps from `from`, the particles' current step, to `to`. The steps must lie in one chunk of the step
   * table.
   */
  advance(from: number, to: number): Promise<QueuedSteps>;
  /**
   * Moves the particles from their starts to approximately their positions at step `to`, merging `stride` steps into
   * one.
   */
  takeLongSteps(to: number, stride: number): Promise<void>;
  draw(frame: Frame): Promise<Drawn>;
  /** The last picture, unless it was drawn onto a canvas. */
  readPixels(): Promise<Raster | undefined>;
  /**
   * The positions of the first `most` particles in the last picture, one row each. The next picture may be drawn while
   * they are still being read.
   */
  readPositions(most?: number): Promise<Float64Array<ArrayBuffer>>;
  /**
   * For each ending, how many particles in the last picture are bound for it. The next picture may be drawn while the
   * tallies are still being read.
   */
  readTallies(): Promise<Uint32Array>;
  dispose(): void;
}

/** Red, green, blue and alpha, in rows from the top left. */
export interface Raster {
  readonly width: number;
  readonly height: number;
  readonly pixels: Uint8ClampedArray<ArrayBuffer>;
}

/** The parts of a frame that are not pixels. The page draws them as SVG. */
export interface Drawn {
  readonly arrows: Arrows | null;
  readonly annotations: Annotations;
}

export interface QueuedSteps {
  /**
   * Resolves when the steps have been taken. The value is the time that they took, not counting the time to build the
   * step table.
   */
  readonly milliseconds: Promise<number>;
}

/**
 * Sets a canvas's size only if it differs. Setting the size clears the canvas and reallocates it, even when the size is
 * the same.
 */
export function resizeCanvas(canvas: HTMLCanvasElement, width: number, height: number): void {
  if (canvas.width !== width) canvas.width = width;
  if (canvas.height !== height) canvas.height = height;
}

/** Gives the canvas the raster's size and pixels. */
export function showRaster(canvas: HTMLCanvasElement, { width, height, pixels }: Raster): void {
  resizeCanvas(canvas, width, height);
  canvas.getContext("2d", { alpha: false })?.putImageData(new ImageData(pixels, width, height), 0, 0);
}

/**
 * Wraps a back end so that its canvases can be copied at any time. A browser may discard a WebGPU canvas's pixels once
 * it has shown them, so the wrapper draws off screen and puts the pixels on a 2D canvas.
 */
export function withCopyableCanvas(backend: Backend): Backend {
  return {
    ...backend,
    createEngine(speed, canvas) {
      const engine = backend.createEngine(speed);
      return {
        ...engine,
        async draw(frame) {
          const drawn = await engine.draw(frame);
          const raster = await engine.readPixels();
          if (canvas && raster) showRaster(canvas, raster);
          return drawn;
        },
      };
    },
  };
}
