import { lazy, Suspense, useDeferredValue, type ReactNode } from "react";
import { sum } from "../../math/linalg/vector.ts";
import { stopsOf, waypointsOf, type BridgeProblem } from "../../math/model.ts";
import { aimsOf } from "../../math/objective.ts";
import { CorridorHandles, CorridorTube } from "./Corridor.tsx";
import { Gaussians } from "./Gaussians.tsx";
import { Guides } from "./Guides.tsx";
import { Obstacles } from "./Obstacles.tsx";
import { useScene } from "./scene.ts";
import { Start } from "./Start.tsx";
import "./scenery.css";

const PassPoints = lazy(() => import("./PassPoints.tsx"));

const CROWDED = 200;
const markCount = (problem: BridgeProblem): number =>
  problem.protocol.intervals.length + sum(stopsOf(problem).map(({ components }) => components.length));

/** The problem itself, drawn above a picture of its cloud. A small one leaves out the dots that would cover the cloud. */
export function Scenery(): ReactNode {
  const { problem, layers, small } = useScene();
  // React can pause while it makes the hundreds of marks of a crowded scene, if they come after the rest.
  if (!useDeferredValue(true, markCount(problem) < CROWDED)) return <g aria-busy />;
  const corridor = layers.corridor && problem.objective?.corridor;
  return (
    <g className={small ? "scenery small" : "scenery"}>
      {corridor && <CorridorTube corridor={corridor} />}
      {layers.corridor && <Obstacles obstacles={problem.objective?.obstacles ?? []} />}
      {!small && <Start />}
      {layers.target && waypointsOf(problem).map((_, index) => <Gaussians key={index} side={index} />)}
      {layers.target && <Gaussians side="target" />}
      {layers.guides && !small && <Guides />}
      {corridor && <CorridorHandles corridor={corridor} />}
      <Suspense fallback={<g aria-busy />}>{layers.corridor && aimsOf(problem).length > 0 && <PassPoints />}</Suspense>
    </g>
  );
}
