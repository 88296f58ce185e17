/** The points that the open time course was fitted to. They are not part of the problem, and go when it is left. */

import { create } from "zustand";
import type { Rows } from "../../../math/linalg/vector.ts";
import { currentHorizon, documentSignal } from "./document.ts";

/** Its time is a share of the horizon, so that it stays with its waypoint if the horizon is changed. */
interface ShownSnapshot {
  readonly share: number;
  readonly points: Rows;
}

export const useSnapshots = create<{ snapshots: readonly ShownSnapshot[] }>(() => ({ snapshots: [] }));

export function showSnapshots(timed: readonly { readonly time: number; readonly points: Rows }[]): void {
  useSnapshots.setState({ snapshots: timed.map(({ time, points }) => ({ share: time / currentHorizon(), points })) });
  documentSignal().addEventListener("abort", () => useSnapshots.setState({ snapshots: [] }));
}
