import { useMemo, type ReactNode } from "react";
import { dimensionOf, horizonOf } from "../../../math/model.ts";
import { useClock } from "../../foundation/state/clock.ts";
import { useSnapshots } from "../../foundation/state/snapshots.ts";
import { useScene } from "../scene/scene.ts";

/**
 * The nearest snapshot is highlighted if its time is within this fraction of the horizon of the current time. The other
 * snapshots are faint.
 */
const NEAR = 0.04;

export default function SnapshotDots(): ReactNode {
  const { problem, plane, layers } = useScene();
  const snapshots = useSnapshots((state) => state.snapshots);
  const horizon = horizonOf(problem.protocol);
  const fits = snapshots[0]?.points[0].length === dimensionOf(problem);
  const paths = useMemo(
    () =>
      fits
        ? snapshots.map(({ share, points }) => plane.dots(points.map((point) => plane.project(point, share * horizon))))
        : [],
    [snapshots, plane, horizon, fits],
  );
  const present = useClock(({ time }) => {
    const gaps = snapshots.map(({ share }) => Math.abs(share - time / horizon));
    return gaps.indexOf(Math.min(NEAR, ...gaps));
  });
  return (
    layers.target &&
    paths.map((path, n) => (
      <path key={n} className={`submission snapshot ${n === present ? "present" : ""}`} d={path} />
    ))
  );
}
