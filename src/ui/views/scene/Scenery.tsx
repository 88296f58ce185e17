import { lazy, Suspense, useDeferredValue, type ReactNode } from "react";
import { sum } from "../../../math/linalg/vector.ts";
import { legIndexAt, stopsOf, type BridgeProblem } from "../../../math/model.ts";
import { LIMITS } from "../../../problem/limits.ts";
import { hasMomentum } from "../../../problem/momentum.ts";
import { useClock } from "../../foundation/state/clock.ts";
import { selectedSide, useView } from "../../foundation/state/view.ts";
import { CorridorHandles, CorridorTube } from "./Corridor.tsx";
import { Gaussians } from "./Gaussians.tsx";
import { Guides } from "./Guides.tsx";
import { InObjectivePlane } from "./InObjectivePlane.tsx";
import { Obstacles } from "./Obstacles.tsx";
import { useScene } from "./scene.ts";
import { Start } from "./Start.tsx";

const PassPoints = lazy(() => import("./PassPoints.tsx"));
const Velocities = lazy(() => import("./Velocities.tsx"));

const CROWDED = 200;
const markCount = (problem: BridgeProblem): number =>
  problem.protocol.intervals.length + sum(stopsOf(problem).map(({ components }) => components.length));

/**
 * Draws the waypoints. If together they have more components than the limit for one mixture, only the selected waypoint
 * and the next waypoint in time are drawn.
 */
function Waypoints(): ReactNode {
  const { problem } = useScene();
  const { waypoints } = problem;
  const tooMany = sum(waypoints.map(({ components }) => components.length)) > LIMITS.components;
  const next = useClock(({ time }) => tooMany && legIndexAt(problem, time));
  const selected = useView((view) => tooMany && selectedSide(view));
  return waypoints.map(
    (_, index) => (!tooMany || index === next || index === selected) && <Gaussians key={index} side={index} />,
  );
}

/**
 * Draws the problem's parts, such as its start, endings and guide points, over the picture of the cloud. A thumbnail
 * leaves out the start and the guide points, which would cover the cloud.
 */
export function Scenery(): ReactNode {
  const { problem, layers, small, figure } = useScene();
  // A crowded scene has hundreds of marks. Deferring them to a later render lets React interrupt that work, which keeps
  // the page responsive.
  if (!useDeferredValue(true, figure || markCount(problem) < CROWDED)) return <g aria-busy />;
  const corridor = layers.corridor && problem.objective.corridor;
  return (
    <g className={small ? "scenery small" : "scenery"}>
      <InObjectivePlane>
        {corridor && <CorridorTube corridor={corridor} />}
        {layers.corridor && <Obstacles obstacles={problem.objective.obstacles} />}
      </InObjectivePlane>
      <Suspense fallback={<g aria-busy />}>
        {layers.target && !small && hasMomentum(problem) && <Velocities />}
      </Suspense>
      {!small && <Start />}
      {layers.target && <Waypoints />}
      {layers.target && <Gaussians side="target" />}
      {layers.guides && !small && <Guides />}
      <InObjectivePlane>{corridor && <CorridorHandles corridor={corridor} />}</InObjectivePlane>
      <Suspense fallback={<g aria-busy />}>
        {layers.corridor && problem.objective.aims.length > 0 && <PassPoints />}
      </Suspense>
    </g>
  );
}
