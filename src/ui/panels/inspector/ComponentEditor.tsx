import { Plus, Trash2 } from "lucide-react";
import { Fragment, type ReactNode } from "react";
import { plus, type Rows } from "../../../math/linalg/vector.ts";
import {
  changeComponent,
  componentsOn,
  removeComponent,
  setWeight,
  type Side,
} from "../../../problem/edits/components.ts";
import type { Edit } from "../../../problem/edits/edit.ts";
import { LIMITS } from "../../../problem/limits.ts";
import { covarianceFault } from "../../../problem/schema/matrix-rules.ts";
import { Button } from "../../foundation/controls/Button.tsx";
import { MatrixField } from "../../foundation/controls/MatrixField.tsx";
import { TINY, VectorField } from "../../foundation/controls/NumberField.tsx";
import { Row, Section } from "../../foundation/controls/Row.tsx";
import { linearScale, SliderField } from "../../foundation/controls/Slider.tsx";
import { Term } from "../../foundation/controls/Term.tsx";
import { edit, useDocument } from "../../foundation/state/document.ts";
import { useAllowed, useLesson } from "../../foundation/state/lesson.ts";
import { selectComponent, useView } from "../../foundation/state/view.ts";
import { componentMark, componentName, componentNoun } from "../../foundation/text/component-names.ts";
import { useColours } from "../../foundation/theme/palette.ts";
import { placeComponent } from "../../views/stage/tools.ts";
import { ClassField } from "../diffusion/ClassField.tsx";
import { Chips } from "./Chips.tsx";
import { ScalarMatrixField, VARIANCE_SCALE, VarianceFields } from "./ShapeFields.tsx";
import { SplitRow } from "./SplitRow.tsx";

/** The components of the target, of a waypoint, or of a source that is a mixture. */
export function ComponentEditor({ side }: { readonly side: Side }): ReactNode {
  const components = useDocument(({ problem }) => componentsOn(problem, side));
  const index = useView((view) => view.component);
  const colours = useColours(side === "source" ? 0 : components.length);
  // A lesson has little room, so it hides the row of chips when there is only one component to choose.
  const inLesson = useLesson() !== null;
  const isOneLeg = useDocument(({ problem }) => problem.waypoints.length === 0);
  const allowed = useAllowed();
  const { weight, mean, covariance } = components[index];
  const setCovariance = (rows: Rows): Edit => changeComponent(side, index, { covariance: rows });
  const noun = componentNoun(side).toLowerCase();
  const add = (): void => {
    const { axes, camera } = useView.getState();
    placeComponent(side, plus(mean, axes[1], Number((camera.span[1] / 6).toPrecision(1))));
  };

  // Users most often want to add a second component to a new waypoint, so for a waypoint the button is at the top.
  const isWaypoint = typeof side === "number";
  const addButton = (
    <Button icon={Plus} disabled={components.length >= LIMITS.components} onClick={add}>
      Add one
    </Button>
  );

  return (
    <>
      {(components.length > 1 || !inLesson || isWaypoint) && (
        <Section
          aside={isWaypoint && addButton}
          term={isWaypoint ? "waypoint" : side === "target" ? "target" : "entrances"}
        >
          <Chips
            label={`Selected ${noun}`}
            count={Math.min(components.length, LIMITS.components)}
            selected={[index]}
            nameOf={(k) => componentName(side, k)}
            markOf={(k) => componentMark(side, k)}
            colours={colours}
            onSelect={(k) => selectComponent(side, k)}
          />
        </Section>
      )}
      <Fragment key={index}>
        <div className="section">
          {components.length > 1 && (
            <SliderField
              name={<Term name="weight" />}
              label="Weight"
              value={weight}
              min={0}
              max={1}
              step={0.05}
              scale={linearScale(0, 1)}
              edit={(value) => setWeight(side, index, value)}
            />
          )}
          {mean.length === 1 && (
            <ScalarMatrixField
              name="Variance"
              value={covariance}
              min={TINY}
              scale={VARIANCE_SCALE}
              edit={setCovariance}
            />
          )}
          <Row term="mean">
            <VectorField
              label="Mean"
              value={mean}
              edit={(move) => changeComponent(side, index, { mean: move(mean) })}
            />
          </Row>
          {side === "target" && components.length > 1 && !inLesson && isOneLeg && <ClassField index={index} />}
        </div>
        {mean.length > 1 && (
          <Section term="covariance">
            {mean.length === 2 && (
              <VarianceFields name={`${side} ${index}`} covariance={covariance} edit={setCovariance} />
            )}
            <MatrixField label="Covariance Σ" value={covariance} rule={covarianceFault} edit={setCovariance} />
          </Section>
        )}
      </Fragment>
      <div className="section">
        <div className="actions">
          {!isWaypoint && addButton}
          <Button icon={Trash2} disabled={components.length === 1} onClick={() => edit(removeComponent(side, index))}>
            Remove {!isWaypoint && noun} {componentMark(side, index)}
          </Button>
        </div>
        {allowed("coupling") && <SplitRow side={side} index={index} room={LIMITS.components - components.length} />}
      </div>
    </>
  );
}
