import type { Bridge } from "../bridge/bridge.ts";
import { buildCascade, segmentBefore, type Cascade } from "../bridge/cascade.ts";
import type { Moments } from "../bridge/mixture.ts";
import { segmentOver } from "../bridge/segment.ts";
import { Matrix } from "../linalg/matrix.ts";
import type { Vector } from "../linalg/vector.ts";
import { intervalAt } from "../model.ts";
import { StepTable } from "../particles/step-table.ts";
import type { TableWriter } from "../particles/table-layout.ts";
import { writeExactRow } from "./exact.ts";

/** dX = σ X dt + √κ dW, on the same grid and noise as the bridge: the exact sampler with no end to aim for. */
export class UncontrolledTable extends StepTable {
  private readonly cascade: Cascade;

  constructor(bridge: Bridge, steps: number) {
    super(bridge, "exact", steps);
    const { breaks, intervals } = bridge.cascade;
    const beta = Matrix.zeros(bridge.dimension);
    this.cascade = buildCascade(
      breaks,
      intervals.map((interval) => ({ ...interval, beta })),
    );
  }

  momentsAt(time: number): Moments {
    const { F, R } = segmentBefore(this.cascade, time);
    const { mean, covariance } = this.bridge.sourceMoments;
    return { mean: F.times(mean), covariance: F.sandwich(covariance).plus(R) };
  }

  protected override writeEvenSteps(table: TableWriter, times: Vector): void {
    const { breaks, intervals } = this.cascade;
    const steps = times.length - 1;
    const { F, c, R } = segmentOver(intervals[intervalAt(breaks, times[0])], (times[steps] - times[0]) / steps);
    for (let n = 0; n < steps; n++) writeExactRow(table, this.origin, { U: F, G: Matrix.zeros(F.rows), a: c, W: R });
  }
}
