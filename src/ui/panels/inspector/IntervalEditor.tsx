import { Fragment, type ReactNode } from "react";
import { meanDiagonal, range, scaledIdentityRows, type Rows } from "../../../math/linalg/vector.ts";
import { dimensionOf, noiseSizeOf, withNoiseSize } from "../../../math/model.ts";
import { hasMomentum } from "../../../problem/momentum.ts";
import { noiseFault, stiffnessFault } from "../../../problem/schema/matrix-rules.ts";
import { Allowed } from "../../foundation/controls/Allowed.tsx";
import { Button } from "../../foundation/controls/Button.tsx";
import { MatrixField } from "../../foundation/controls/MatrixField.tsx";
import { TINY, VectorField } from "../../foundation/controls/NumberField.tsx";
import { FoldingSection, Row, Section } from "../../foundation/controls/Row.tsx";
import { logScale, logScaleFromZero, SliderField } from "../../foundation/controls/Slider.tsx";
import { Term } from "../../foundation/controls/Term.tsx";
import { useProblem } from "../../foundation/state/document.ts";
import { useLesson } from "../../foundation/state/lesson.ts";
import { useStiffnessShape } from "../../foundation/state/shapes.ts";
import { leadInterval, selectInterval, selectIntervals, useView } from "../../foundation/state/view.ts";
import { BlockEditor } from "./BlockEditor.tsx";
import { Chips } from "./Chips.tsx";
import { DriftEditor } from "./DriftEditor.tsx";
import { FrictionField } from "./MomentumEditor.tsx";
import { ShapeFields } from "./ShapeFields.tsx";
import { useSelectedSetting } from "./use-selected-setting.ts";

const STIFFNESS_SCALE = logScaleFromZero(3000);

export function IntervalEditor(): ReactNode {
  const count = useProblem((problem) => problem.protocol.intervals.length);
  const dimension = useProblem(dimensionOf);
  const selected = useView((view) => view.intervals);
  const lead = leadInterval({ intervals: selected });
  const isForced = useProblem(hasMomentum);
  const inLesson = useLesson() !== null;
  const all = selected.length === count;
  const toggleAll = (): void => selectIntervals(all ? [lead] : [...range(count).filter((k) => k !== lead), lead]);
  // A lesson has little room, so it shows these fields below the sliders. The guide point can also be dragged on the
  // stage.
  const guide = (
    <Allowed control="guides">
      <GuideEditor key={lead} />
    </Allowed>
  );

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
        {!inLesson && guide}
      </Section>
      <Fragment key={lead}>
        <Allowed control="stiffness">{dimension > 2 && <BlockEditor />}</Allowed>
        <div className="section">
          {/* Lessons refer to the stiffness along and across, so above one dimension they hide the overall slider. */}
          <Allowed control="stiffness">{(dimension === 1 || !inLesson) && <OverallStiffness />}</Allowed>
          <Allowed control="noise">
            <NoiseEditor />
          </Allowed>
          <Allowed control="drift">{isForced && <FrictionField />}</Allowed>
        </div>
        <Allowed control="stiffness">{dimension > 1 && <StiffnessEditor />}</Allowed>
        {inLesson && <div className="section">{guide}</div>}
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

/** A slider for the stiffness averaged over all directions. Moving it scales the whole matrix by one factor. */
function OverallStiffness(): ReactNode {
  const [beta, change] = useSelectedSetting("beta");
  const scaledTo =
    (value: number) =>
    (own: Rows): Rows => {
      const average = meanDiagonal(own);
      return average > 0
        ? own.map((row) => row.map((entry) => (entry / average) * value + 0))
        : scaledIdentityRows(own.length, value);
    };
  return (
    <SliderField
      name={<Term name="stiffness" />}
      label="Stiffness"
      value={meanDiagonal(beta)}
      min={0}
      scale={STIFFNESS_SCALE}
      edit={(value) => change(scaledTo(value))}
    />
  );
}

function StiffnessEditor(): ReactNode {
  const [beta, change] = useSelectedSetting("beta");
  return (
    <FoldingSection term="stiffnessShape" name="shape">
      {beta.length === 2 && <StiffnessFields />}
      <MatrixField label="Stiffness β" value={beta} rule={stiffnessFault} edit={(rows) => change(() => rows)} />
    </FoldingSection>
  );
}

function StiffnessFields(): ReactNode {
  return <ShapeFields label="Stiffness" shape={useStiffnessShape()} least={0} scale={STIFFNESS_SCALE} />;
}

/**
 * If the noise is a matrix, the slider scales all of it by one factor. With momentum the noise is a random force, which
 * needs a range of larger values.
 */
function NoiseEditor(): ReactNode {
  const [kappa, change] = useSelectedSetting("kappa");
  const isForce = useProblem(hasMomentum);
  return (
    <>
      <SliderField
        name={<Term name="noise" />}
        label="Noise κ"
        value={noiseSizeOf(kappa)}
        min={TINY}
        scale={isForce ? logScale(0.5, 500) : logScale(0.02, 20)}
        edit={(size) => change((own) => withNoiseSize(own, size))}
      />
      {typeof kappa !== "number" && !isForce && (
        <MatrixField label="Noise K" value={kappa} rule={noiseFault} edit={(rows) => change(() => rows)} />
      )}
    </>
  );
}
