/**
 * The quadrature for the loss's integrals over time. It uses 4-point Gauss–Legendre panels, which are halved toward the
 * breaks and the legs' ends as often as the protocol needs. Panels are added but never removed, so that the loss
 * function changes as rarely as possible during learning.
 */

import type { Bridge } from "../../bridge/bridge.ts";
import { symmetricSpectrum } from "../../linalg/eigen.ts";
import type { Matrix } from "../../linalg/matrix.ts";
import { memoised } from "../../linalg/memoised.ts";
import { largest, type Vector } from "../../linalg/vector.ts";
import { effortResolution } from "../../metrics/field-effort.ts";
import { nodesBetween, panelEdges, type TimeNode } from "../../metrics/time-quadrature.ts";
import type { TimeSample } from "../../metrics/time-samples.ts";

/** Panel edges that are closer than this fraction of the horizon are merged. */
const SAME_EDGE = 1e-13;

const radiusOf = (symmetric: Matrix): number => largest(symmetricSpectrum(symmetric.toRows()).values.map(Math.abs));

/**
 * The fastest rate of change in an interval. A 4-point rule is not accurate enough to tolerate a rough estimate of that
 * rate, so this uses the true eigenvalues.
 */
const rateOf = (stiffness: Matrix, gains: readonly Matrix[]): number =>
  (Math.sqrt(radiusOf(stiffness)) + largest(gains.map(radiusOf))) / 2;

export class TimePanels {
  private edges: Vector = [];
  private nodes: readonly TimeNode[] = [];
  /** The last bridge for which the nodes were refined. */
  private suited?: Bridge;

  /** Makes each of these times a panel edge. Call this before any sampler is used. */
  cutAt(times: Vector): void {
    this.edges = [...this.edges, ...times];
  }

  /**
   * Returns a sampler that refines the quadrature nodes for a bridge, and then calls `of` to turn the nodes into
   * samples.
   */
  sampler(of: (nodes: readonly TimeNode[]) => TimeSample[]): (bridge: Bridge) => TimeSample[] {
    const samplesOf = memoised(of);
    return (bridge) => samplesOf(this.nodesFor(bridge));
  }

  private nodesFor(bridge: Bridge): readonly TimeNode[] {
    if (bridge === this.suited) return this.nodes;
    this.suited = bridge;
    const wanted = bridge.legs.flatMap((leg) => panelEdges(leg, { ...effortResolution(leg), rateOf }));
    const edges = [...this.edges, ...wanted]
      .sort((a, b) => a - b)
      .filter((edge, i, all) => i === 0 || edge - all[i - 1] > SAME_EDGE * bridge.horizon);
    if (this.nodes.length === 0 || edges.length > this.edges.length)
      [this.edges, this.nodes] = [edges, nodesBetween(edges, 4)];
    return this.nodes;
  }
}
