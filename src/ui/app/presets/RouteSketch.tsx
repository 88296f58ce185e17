import type { ReactNode } from "react";
import type { Rows } from "../../../math/linalg/vector.ts";
import { atomsOf, mostEndings } from "../../../math/model.ts";
import type { Problem } from "../../../problem/problem.ts";
import type { MeanPath } from "../../../render/worker/mean-paths.ts";
import { cameraAround, viewportOf } from "../../foundation/geometry/camera.ts";
import { Plane } from "../../foundation/geometry/plane.ts";
import { DEFAULT_LAYERS } from "../../foundation/state/view.ts";
import { cssColour, useColours, usePalette } from "../../foundation/theme/palette.ts";
import { Gaussians, MAX_LETTERED } from "../../views/scene/Gaussians.tsx";
import { routeBand, routeLines } from "../../views/scene/route-lines.ts";
import { SceneContext } from "../../views/scene/scene.ts";
import { Scenery } from "../../views/scene/Scenery.tsx";

interface RouteSketchProps {
  readonly problem: Problem;
  readonly axes: Rows;
  readonly paths: readonly MeanPath[];
}

const SIZE = { width: 200, height: 104, pixelRatio: 1 };

/** A thumbnail of a problem's route. */
export function RouteSketch({ problem, axes, paths }: RouteSketchProps): ReactNode {
  const palette = usePalette(mostEndings(problem));
  const colours = useColours(mostEndings(problem));
  const plane = new Plane(viewportOf(cameraAround([problem], axes), axes, SIZE));
  const layers = { ...DEFAULT_LAYERS, guides: false };
  // A target with many components forms a shape, such as a ring. Omit the route then, because it would hide the shape.
  const isShape = mostEndings(problem) > MAX_LETTERED;
  const drawn = isShape ? [] : paths;
  const neutral = cssColour(palette.neutral);
  return (
    <svg className="overlay route-sketch" viewBox={`0 0 ${SIZE.width} ${SIZE.height}`} aria-hidden>
      {[0.6, 1.1, 1.6].map((deviations) => (
        <path
          key={deviations}
          className="sketch-band"
          d={drawn.map((path) => routeBand(path, plane, deviations)).join("")}
        />
      ))}
      <SceneContext value={{ problem, plane, layers, colours, palette, editable: false, small: true }}>
        <Scenery />
        {isShape && <Gaussians side="source" />}
      </SceneContext>
      <path
        className="sketch-starts"
        d={plane.dots(isShape ? [] : atomsOf(problem).map(({ mean }) => plane.project(mean)))}
      />
      {routeLines(drawn, plane).map(({ ending, d }, n) => (
        <path key={n} className="sketch-line" color={ending === undefined ? neutral : colours[ending]} d={d} />
      ))}
    </svg>
  );
}
