import { instantAt } from "../../math/bridge/instant.ts";
import { Matrix } from "../../math/linalg/matrix.ts";
import { clamp, minus } from "../../math/linalg/vector.ts";
import type { StepTable } from "../../math/particles/step-table.ts";
import { marginalDraws } from "../../math/sampling/marginal-draws.ts";
import { isTimePlot, type Frame, type Run } from "../frame.ts";
import { gridLattice } from "../style.ts";
import type { FrameData } from "../worker/frame-data.ts";
import type { Prepared, RunInfo } from "../worker/render-worker.ts";
import type { Sprites } from "../worker/sprites.ts";
import { CpuRenderWorker } from "./cpu-render-worker.ts";

/**
 * Paints samples of the exact marginal instead of simulated particles. Samples need no steps, so every time is equally
 * quick to draw.
 */
export class DrawsRenderWorker extends CpuRenderWorker {
  /** Reports a time grid with a single time, so that the renderer finds no steps to take. */
  override load(run: Run): RunInfo {
    return { ...super.load(run), method: "no steps", times: [0], stepCost: 1, showCost: 1 };
  }

  override reset(): void {}

  protected override checkSteps(): ReturnType<StepTable["check"]> {
    return { warning: null, mergeable: 1 };
  }

  /**
   * Switches off the layers that need simulated paths. The density grid is filled even if it is not shown, because the
   * dots take their colours from it.
   */
  protected override prepare(frame: Frame, gridBudget: number): Prepared {
    const layers = { ...frame.layers, density: true, trails: false, uncontrolled: false };
    return super.prepare({ ...frame, particles: 0, layers }, gridBudget);
  }

  /**
   * Each dot takes the colour of the grid point under it. That colour comes from the responsibilities given only the
   * dot's position in the plane.
   */
  protected override spritesFor(frame: Frame, frameData: FrameData): Sprites {
    const { table, seed } = this.loaded;
    const { viewport, time, particles } = frame;
    const { reference, isExact } = table.process;
    const count = isExact ? particles : 0;
    const places = marginalDraws(instantAt(reference, time), Matrix.fromRows(viewport.axes), count, seed).map(
      ([x, y]) => minus([isTimePlot(viewport.axes) ? time : x, y], viewport.centre),
    );
    const grid = this.gridFor(frame, frameData);
    const { corner, spacing, size } = gridLattice(viewport, frameData.cell);
    const colours = new Float32Array(3 * count);
    places.forEach((place, i) => {
      const [column, row] = place.map((x, axis) =>
        clamp(Math.round((x - corner[axis]) / spacing[axis]), 0, size[axis] - 1),
      );
      const at = 4 * (row * size[0] + column);
      const colour = grid.subarray(at, at + 3);
      // The grid is left at zero where the density is negligible.
      colours.set(colour.some(Boolean) ? colour : frame.palette.neutral, 3 * i);
    });
    return {
      positions: Float32Array.from(places.flat()),
      lookUps: new Float32Array(),
      colours,
      tallies: new Uint32Array(),
    };
  }
}
