import { Fragment, type ReactNode } from "react";
import { range } from "../../math/linalg/vector.ts";
import type { Interval, Protocol } from "../../math/model.ts";
import type { Edit } from "../../problem/edits/edit.ts";
import { changeIntervals } from "../../problem/edits/intervals.ts";
import { stiffnessFault } from "../../problem/matrix-rules.ts";
import { Button } from "../controls/Button.tsx";
import { Dial } from "../controls/Dial.tsx";
import { MatrixField } from "../controls/MatrixField.tsx";
import { TINY } from "../controls/NumberField.tsx";
import { Row, Section } from "../controls/Row.tsx";
import { logTravel, travelFromZero } from "../controls/Slider.tsx";
import { Term } from "../controls/Term.tsx";
import { extendsSelection } from "../controls/use-drag.ts";
import { VectorField } from "../controls/VectorField.tsx";
import { selectInterval } from "../state/lab-actions.ts";
import { leadInterval, useLab } from "../state/lab.ts";
import { useStiffnessShape } from "../state/shapes.ts";
import { useProblem } from "../state/work.ts";
import { DriftEditor } from "./DriftEditor.tsx";
import { ShapeDials } from "./ShapeDials.tsx";
import { BlockEditor } from "./BlockEditor.tsx";
import { Allowed } from "../controls/Allowed.tsx";

export function IntervalEditor(): ReactNode {
  const protocol = useProblem((problem) => problem.protocol);
  const selected = useLab((lab) => lab.intervals);
  const lead = leadInterval({ intervals: selected });
  const { beta, nu, sigma, kappa } = protocol.intervals[lead];
  const change = (to: (interval: Interval) => Partial<Interval>): Edit => changeIntervals(selected, to);
  const all = selected.length === protocol.intervals.length;
  const toggleAll = (): void =>
    useLab.setState({
      intervals: all ? [lead] : [...range(protocol.intervals.length).filter((k) => k !== lead), lead],
    });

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
        <div className="chips" role="group" aria-label="Selected intervals">
          {protocol.intervals.map((_, k) => (
            <button
              key={k}
              aria-label={`Interval ${k + 1}`}
              aria-pressed={selected.includes(k)}
              onClick={(event) => selectInterval(k, extendsSelection(event))}
            >
              {k + 1}
            </button>
          ))}
        </div>
        {selected.length > 1 && (
          <p className="note">
            Showing interval {lead + 1}. Edits apply to all {selected.length} selected.
          </p>
        )}
        <Allowed control="guides">
          <Row key={lead} term="guide">
            <VectorField
              label="Guide ν"
              value={nu}
              edit={(move) => change((interval) => ({ nu: move(interval.nu) }))}
            />
          </Row>
        </Allowed>
      </Section>
      <Fragment key={lead}>
        <Allowed control="stiffness">
          {nu.length > 2 && <BlockEditor />}
          <Section term="stiffness">
            {nu.length === 2 && <StiffnessDials protocol={protocol} />}
            <MatrixField
              label="Stiffness β"
              value={beta}
              rule={stiffnessFault}
              edit={(rows) => change(() => ({ beta: rows }))}
            />
          </Section>
        </Allowed>
        <Allowed control="noise">
          <div className="section">
            <Dial
              name={<Term name="noise" />}
              label="Noise κ"
              value={kappa}
              min={TINY}
              travel={logTravel(0.02, 20)}
              edit={(value) => change(() => ({ kappa: value }))}
            />
          </div>
        </Allowed>
        <Allowed control="drift">
          <DriftEditor sigma={sigma} change={change} />
        </Allowed>
      </Fragment>
    </>
  );
}

function StiffnessDials({ protocol }: { readonly protocol: Protocol }): ReactNode {
  return <ShapeDials label="Stiffness" shape={useStiffnessShape(protocol)} least={0} travel={travelFromZero(1000)} />;
}
