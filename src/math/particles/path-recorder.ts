/** Whole paths of a few particles, for trails and the space-time view. */

import { range, type Rows, type Vector } from "../linalg/vector.ts";
import { Cloud, type Particles } from "./cloud.ts";
import type { StepTable } from "./step-table.ts";

export interface Paths {
  readonly times: Vector;
  /** Per particle, its position at each time. */
  readonly paths: readonly Rows[];
}

/**
 * Records the paths of some particles lazily: they are simulated only up to the latest time that has been requested.
 */
export class PathRecorder {
  private readonly cloud: Cloud;
  private readonly times: Vector;
  private readonly records: Rows[] = [];

  /** Each path is recorded at about `maxPoints` grid times at most, however fine the grid is. */
  constructor(table: StepTable, particles: Particles, maxPoints = 300) {
    const stride = Math.ceil(table.steps / maxPoints);
    this.cloud = new Cloud(table, particles);
    this.times = table.grid.times.filter((_, step) => step % stride === 0 || step === table.steps);
  }

  upTo(end: number): Paths {
    const times = this.times.filter((time) => time <= end);
    for (const time of times.slice(this.records.length)) this.records.push(this.cloud.pointsAt(time));
    return { times, paths: range(this.cloud.count).map((particle) => times.map((_, n) => this.records[n][particle])) };
  }
}
