/**
 * The quadrature of a loss's integrals over time: 4-point Gauss–Legendre panels, halved toward the breaks and the legs'
 * ends as far as the protocol needs. Panels are only ever added, so the loss stays one function for as long as it can.
 */

import type { Bridge } from "../../bridge/bridge.ts";
import { symmetricSpectrum } from "../../linalg/eigen.ts";
import type { Matrix } from "../../linalg/matrix.ts";
import { memoised } from "../../linalg/memoised.ts";
import { largest, type Vector } from "../../linalg/vector.ts";
import { effortResolution } from "../../metrics/field-effort.ts";
import { nodesBetween, panelEdges, type TimeNode } from "../../metrics/time-quadrature.ts";
import type { TimeSample } from "../../metrics/time-samples.ts";

/** As a share of the horizon. Edges that are nearer than this are one. */
const SAME_EDGE = 1e-13;

const radiusOf = (symmetric: Matrix): number => largest(symmetricSpectrum(symmetric.toRows()).values.map(Math.abs));

/** A 4-point rule has no accuracy to spare for a rough estimate of the rate, so this takes the true eigenvalues. */
const rateOf = (stiffness: Matrix, gains: readonly Matrix[]): number =>
  (Math.sqrt(radiusOf(stiffness)) + largest(gains.map(radiusOf))) / 2;

export class TimePanels {
  private edges: Vector = [];
  private nodes: readonly TimeNode[] = [];
  /** The last bridge that the nodes were made to suit. */
  private suited?: Bridge;

  /** No panel will reach across one of these times. Call it before any sampler is used. */
  cutAt(times: Vector): void {
    this.edges = [...this.edges, ...times];
  }

  /** A sampler whose samples `of` makes from the nodes. */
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
