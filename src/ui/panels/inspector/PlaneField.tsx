import type { ReactNode } from "react";
import { range } from "../../../math/linalg/vector.ts";
import { dimensionOf } from "../../../math/model.ts";
import { axesOf } from "../../../math/objective.ts";
import { setPlane } from "../../../problem/edits/obstacles.ts";
import { Select } from "../../foundation/controls/Choices.tsx";
import { Row } from "../../foundation/controls/Row.tsx";
import { edit, useProblem } from "../../foundation/state/document.ts";
import { setAxes } from "../../foundation/state/view.ts";
import { coordinateName } from "../../foundation/text/format.ts";

/**
 * Chooses the two coordinates in which the corridor and the obstacles lie, and shows that plane on the stage. It
 * appears only in more than two dimensions.
 */
export function PlaneField(): ReactNode {
  const dimension = useProblem(dimensionOf);
  const plane = useProblem(({ objective }) => objective.plane);
  const names = useProblem(({ coordinates }) => coordinates);
  if (dimension <= 2) return null;
  const options = Object.fromEntries(range(dimension).map((j) => [j, coordinateName(j, dimension, names)]));
  const choose = (which: number, coordinate: number): void => {
    const chosen = plane.includes(coordinate) ? plane.toReversed() : plane.with(which, coordinate);
    edit(setPlane(chosen));
    setAxes(axesOf(chosen, dimension));
  };
  return (
    <Row term="plane">
      <div className="fields vector">
        {["First coordinate of the plane", "Second coordinate of the plane"].map((label, which) => (
          <Select
            key={label}
            {...{ label, options }}
            value={String(plane[which])}
            onChange={(value) => choose(which, Number(value))}
          />
        ))}
      </div>
    </Row>
  );
}
