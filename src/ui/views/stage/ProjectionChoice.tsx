import type { ReactNode } from "react";
import { range, unitVector } from "../../../math/linalg/vector.ts";
import { Button } from "../../foundation/controls/Button.tsx";
import { Select } from "../../foundation/controls/Choices.tsx";
import { axisFormulas, axisNames, coordinateOf } from "../../foundation/geometry/projection.ts";
import { principalAxesOf } from "../../foundation/geometry/target-axes.ts";
import { currentProblem, useProblem } from "../../foundation/state/document.ts";
import { setAxes, useView } from "../../foundation/state/view.ts";
import { coordinateName } from "../../foundation/text/format.ts";

/** Which plane of a higher-dimensional problem the stage shows. */
export default function ProjectionChoice(): ReactNode {
  const axes = useView((view) => view.axes);
  const names = useProblem((problem) => problem.coordinates);
  const dimension = axes[0].length;
  if (dimension <= 2) return null;
  const shown = axes.map(coordinateOf);
  const coordinates = Object.fromEntries(range(dimension).map((i) => [i, coordinateName(i, dimension, names)]));

  /** Sets one axis to a coordinate. If the other axis already shows that coordinate, the two axes are swapped. */
  const choose = (which: number, coordinate: number): void => {
    const other = [shown[1 - which], shown[which], 0, 1].find((i) => i >= 0 && i !== coordinate) ?? 0;
    if (coordinate >= 0)
      setAxes((which === 0 ? [coordinate, other] : [other, coordinate]).map((i) => unitVector(dimension, i)));
  };
  return (
    <div className="projection" role="group" aria-label="Projection">
      {["Horizontal axis", "Vertical axis"].map((label, which) => (
        <Select
          key={label}
          label={label}
          options={
            shown[which] < 0
              ? { ...coordinates, "-1": `${axisNames(axes)[which]} = ${axisFormulas(axes, names)[which]}` }
              : coordinates
          }
          value={String(shown[which])}
          onChange={(value) => choose(which, Number(value))}
        />
      ))}
      <Button
        title="Show the target's top two principal components"
        onClick={() => setAxes(principalAxesOf(currentProblem()))}
      >
        PCA
      </Button>
    </div>
  );
}
