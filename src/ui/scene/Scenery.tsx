import { lazy, Suspense, type ReactNode } from "react";
import { waypointsOf } from "../../math/model.ts";
import { aimsOf } from "../../math/objective.ts";
import { CorridorHandles, CorridorTube } from "./Corridor.tsx";
import { Gaussians } from "./Gaussians.tsx";
import { Guides } from "./Guides.tsx";
import { Obstacles } from "./Obstacles.tsx";
import { useScene } from "./scene.ts";
import { Start } from "./Start.tsx";
import "./scenery.css";

const PassPoints = lazy(() => import("./PassPoints.tsx"));

/** The problem itself, drawn above a picture of its cloud. A small one leaves out the dots that would cover the cloud. */
export function Scenery(): ReactNode {
  const { problem, layers, small } = useScene();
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
