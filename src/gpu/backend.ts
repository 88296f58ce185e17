import type { Arrows, Frame } from "./frame.ts";
import type { Speed } from "./pace.ts";
import type { Annotations } from "./studio/annotations.ts";
import type { RunInfo, Studio } from "./studio/studio.ts";
import type { WorkerHandle } from "./worker-handle.ts";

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
