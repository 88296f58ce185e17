/**
 * The bridge at one time. Several terms of a loss need the same moments and marginals, so each is computed on first use
 * and cached.
 */

import { Matrix } from "../linalg/matrix.ts";
import { axesOf, type CoordinatePlane } from "../objective.ts";
import type { Bridge } from "./bridge.ts";
import { legAt, splitAt, type TimeSplit } from "./cascade.ts";
import { conditionOnEndpoints, projectConditional, type BridgeConditional } from "./conditional.ts";
import type { Leg } from "./leg.ts";
import { marginalMoments, marginalOf, type MarginalGroup } from "./marginal.ts";
import type { Moments } from "./mixture.ts";

export class Instant {
  readonly conditional: BridgeConditional;
  private knownMoments?: Moments;
  private knownMarginal?: MarginalGroup[];
  private knownInPlane?: { readonly plane: CoordinatePlane; readonly marginal: MarginalGroup[] };

  constructor(
    readonly leg: Leg,
    readonly split: TimeSplit,
  ) {
    this.conditional = conditionOnEndpoints(split.before, split.after);
  }

  get moments(): Moments {
    return (this.knownMoments ??= marginalMoments(this.leg, this.conditional));
  }

  /** The cloud's distribution at this time, leaving out pairs of negligible weight. */
  get marginal(): MarginalGroup[] {
    return (this.knownMarginal ??= marginalOf(this.conditional, this.leg.significantPairs));
  }

  /**
   * The marginal projected onto two coordinates. Only the latest plane is cached, because all terms of one loss use the
   * same plane.
   */
  marginalIn(plane: CoordinatePlane): MarginalGroup[] {
    const dimension = this.conditional.W.rows;
    if (dimension === 2 && plane[0] === 0) return this.marginal;
    if (this.knownInPlane?.plane !== plane) {
      const projected = projectConditional(this.conditional, Matrix.fromRows(axesOf(plane, dimension)));
      this.knownInPlane = { plane, marginal: marginalOf(projected, this.leg.significantPairs) };
    }
    return this.knownInPlane.marginal;
  }
}

export function instantAt(bridge: Bridge, time: number): Instant {
  const leg = legAt(bridge, time);
  return new Instant(leg, splitAt(leg.cascade, time));
}
