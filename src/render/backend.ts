import type { WorkerHandle } from "../workers/worker-handle.ts";
import type { Arrows, Frame } from "./frame.ts";
import type { Speed } from "./throughput.ts";
import type { Annotations } from "./worker/annotations.ts";
import type { RunInfo, Studio } from "./worker/render-worker.ts";

/** Where particles are moved and pictures drawn. */
export interface Backend {
  readonly kind: "gpu" | "software-gpu" | "cpu";
  readonly defaultParticles: number;
  readonly speed: Speed;
  /** The most particles that fit in this dimension. */
  maxParticles(dimension: number): number;
  createEngine(studio: WorkerHandle<Studio>, canvas: HTMLCanvasElement): Engine;
  dispose(): void;
}

/** One cloud and one canvas. `Painter` decides what to ask of it, and when. */
export interface Engine {
  /** Makes room for `count` particles of a run, all at their starts. */
  reset(run: RunInfo, count: number): Promise<void>;
  /** Queues the steps from `from`, where the particles are, to `to`. They must lie in one piece of the table. */
  advance(from: number, to: number): Promise<Stride>;
  /** Calls `onDrawn` at the moment when the canvas holds the picture. */
  draw(frame: Frame, onDrawn?: () => void): Promise<Drawn>;
  /** The particles of the last picture, one row of coordinates each. */
  readPositions(): Promise<Float64Array<ArrayBuffer>>;
  dispose(): void;
}

export interface Drawn {
  readonly arrows: Arrows | null;
  readonly annotations: Annotations;
}

export interface Stride {
  /** Settles when the steps have been taken. It is the time of the stepping alone, without building the table. */
  readonly milliseconds: Promise<number>;
}

/** Setting a canvas's size clears it and allocates anew, even when the size is the same. */
export function resizeCanvas(canvas: HTMLCanvasElement, width: number, height: number): void {
  if (canvas.width !== width) canvas.width = width;
  if (canvas.height !== height) canvas.height = height;
}
