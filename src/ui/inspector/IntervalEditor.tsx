import { Fragment, type ReactNode } from "react";
import { range, type Rows } from "../../math/linalg/vector.ts";
import { dimensionOf } from "../../math/model.ts";
import type { Edit } from "../../problem/edits/edit.ts";
import { stiffnessFault } from "../../problem/schema/matrix-rules.ts";
import { Allowed } from "../controls/Allowed.tsx";
import { Button } from "../controls/Button.tsx";
import { MatrixField } from "../controls/MatrixField.tsx";
import { TINY } from "../controls/NumberField.tsx";
import { Row, Section } from "../controls/Row.tsx";
import { logScale, logScaleFromZero } from "../controls/Slider.tsx";
import { SliderField } from "../controls/SliderField.tsx";
import { Term } from "../controls/Term.tsx";
import { VectorField } from "../controls/VectorField.tsx";
import { useProblem } from "../state/document.ts";
import { useStiffnessShape } from "../state/shapes.ts";
import { leadInterval, selectInterval, selectIntervals, useView } from "../state/view.ts";
import { BlockEditor } from "./BlockEditor.tsx";
import { Chips } from "./Chips.tsx";
import { DriftEditor } from "./DriftEditor.tsx";
import { ScalarMatrixField, ShapeFields } from "./ShapeFields.tsx";
import { useSelectedSetting } from "./use-selected-setting.ts";

const STIFFNESS_SCALE = logScaleFromZero(1000);

export function IntervalEditor(): ReactNode {
  const count = useProblem((problem) => problem.protocol.intervals.length);
  const dimension = useProblem(dimensionOf);
  const selected = useView((view) => view.intervals);
  const lead = leadInterval({ intervals: selected });
  const all = selected.length === count;
  const toggleAll = (): void => selectIntervals(all ? [lead] : [...range(count).filter((k) => k !== lead), lead]);

  return (
    <>
      <Section
        term="intervals"
        aside={
          <Button className="quiet" aria-pressed={all} onClick={toggleAll}>
            Edit all
          </Button>
        }
      >
        <Chips
          label="Selected intervals"
          count={count}
          selected={selected}
          nameOf={(k) => `Interval ${k + 1}`}
          onSelect={selectInterval}
        />
        {selected.length > 1 && (
          <p className="note">
            Showing interval {lead + 1}. Edits apply to all {selected.length} selected.
          </p>
        )}
        <Allowed control="guides">
          <GuideEditor key={lead} />
        </Allowed>
      </Section>
      <Fragment key={lead}>
        <Allowed control="stiffness">
          {dimension > 2 && <BlockEditor />}
          <StiffnessEditor />
        </Allowed>
        <Allowed control="noise">
          <NoiseEditor />
        </Allowed>
        <Allowed control="drift">
          <DriftEditor />
        </Allowed>
      </Fragment>
    </>
  );
}

function GuideEditor(): ReactNode {
  const [nu, change] = useSelectedSetting("nu");
  return (
    <Row term="guide">
      <VectorField label="Guide ν" value={nu} edit={change} />
    </Row>
  );
}

function StiffnessEditor(): ReactNode {
  const [beta, change] = useSelectedSetting("beta");
  const set = (rows: Rows): Edit => change(() => rows);
  return (
    <Section term="stiffness">
      {beta.length === 2 && <StiffnessFields />}
      {beta.length === 1 ? (
        <ScalarMatrixField name="Stiffness" value={beta} min={0} scale={STIFFNESS_SCALE} edit={set} />
      ) : (
        <MatrixField label="Stiffness β" value={beta} rule={stiffnessFault} edit={set} />
      )}
    </Section>
  );
}

function StiffnessFields(): ReactNode {
  return <ShapeFields label="Stiffness" shape={useStiffnessShape()} least={0} scale={STIFFNESS_SCALE} />;
}

function NoiseEditor(): ReactNode {
  const [kappa, change] = useSelectedSetting("kappa");
  return (
    <div className="section">
      <SliderField
        name={<Term name="noise" />}
        label="Noise κ"
        value={kappa}
        min={TINY}
        scale={logScale(0.02, 20)}
        edit={(value) => change(() => value)}
      />
    </div>
  );
}
