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

/** Where they have more components together than one mixture may, only the selected one and the next on the clock are marked. */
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

/** The problem itself, drawn above a picture of its cloud. A small one leaves out the dots that would cover the cloud. */
export function Scenery(): ReactNode {
  const { problem, layers, small, figure } = useScene();
  // React can pause while it makes the hundreds of marks of a crowded scene, if they come after the rest.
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
