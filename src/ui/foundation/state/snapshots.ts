/**
 * The data points that the open time course was fitted to. They are not part of the problem, and are discarded when the
 * user leaves the document.
 */

import { create } from "zustand";
import type { Rows } from "../../../math/linalg/vector.ts";
import { currentHorizon, documentSignal } from "./document.ts";

/**
 * The points of one time. `share` is that time as a fraction of the horizon, so that the points stay with their
 * waypoint when the horizon changes.
 */
interface ShownSnapshot {
  readonly share: number;
  readonly points: Rows;
}

export const useSnapshots = create<{ snapshots: readonly ShownSnapshot[] }>(() => ({ snapshots: [] }));

export function showSnapshots(timed: readonly { readonly time: number; readonly points: Rows }[]): void {
  useSnapshots.setState({ snapshots: timed.map(({ time, points }) => ({ share: time / currentHorizon(), points })) });
  documentSignal().addEventListener("abort", () => useSnapshots.setState({ snapshots: [] }));
}
