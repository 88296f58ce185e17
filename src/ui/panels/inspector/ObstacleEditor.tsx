import { Plus, Trash2 } from "lucide-react";
import { Fragment, type ReactNode } from "react";
import { changeObstacle, removeObstacle } from "../../../problem/edits/obstacles.ts";
import { LIMITS } from "../../../problem/limits.ts";
import { Button } from "../../foundation/controls/Button.tsx";
import { VectorField } from "../../foundation/controls/NumberField.tsx";
import { Row, Section } from "../../foundation/controls/Row.tsx";
import { logScaleFromZero, SliderField } from "../../foundation/controls/Slider.tsx";
import { edit, useProblem } from "../../foundation/state/document.ts";
import { selectPart, showObjectivePlane, useView } from "../../foundation/state/view.ts";
import { placeObstacle } from "../../views/stage/tools.ts";
import { RiskField } from "../learn/Risks.tsx";
import { Chips } from "./Chips.tsx";
import { PlaneField } from "./PlaneField.tsx";
import { VarianceFields } from "./ShapeFields.tsx";

export function ObstacleEditor(): ReactNode {
  const obstacles = useProblem((problem) => problem.objective.obstacles);
  const index = useView((view) => view.component);
  const obstacle = obstacles.at(index);
  return (
    <Section term="obstacles">
      <Chips
        label="Selected obstacle"
        count={obstacles.length}
        selected={[index]}
        nameOf={(i) => `Obstacle ${i + 1}`}
        onSelect={(i) => selectPart("obstacles", i)}
      />
      <div className="actions">
        <Button
          icon={Plus}
          disabled={obstacles.length >= LIMITS.obstacles}
          onClick={() => {
            showObjectivePlane();
            placeObstacle(useView.getState().camera.centre);
          }}
        >
          Add one
        </Button>
        {obstacle && (
          <Button icon={Trash2} onClick={() => edit(removeObstacle(index))}>
            Remove obstacle {index + 1}
          </Button>
        )}
      </div>
      {obstacle && (
        <Fragment key={index}>
          <Row term="position">
            <VectorField
              label="Obstacle"
              value={obstacle.position}
              edit={(move) => changeObstacle(index, { position: move(obstacle.position) })}
            />
          </Row>
          <RiskField {...{ index, obstacle }} />
          {obstacle.risk === undefined && (
            <SliderField
              name="Weight"
              label="Obstacle weight"
              value={obstacle.weight}
              min={0}
              scale={logScaleFromZero(1000)}
              edit={(weight) => changeObstacle(index, { weight })}
            />
          )}
          <VarianceFields
            name={`obstacle ${index}`}
            covariance={obstacle.covariance}
            edit={(covariance) => changeObstacle(index, { covariance })}
          />
          <p className="note">
            The outer ellipse is the edge of the obstacle. Each of its radii is twice the square root of the variance in
            that direction.
          </p>
        </Fragment>
      )}
      <PlaneField />
    </Section>
  );
}
