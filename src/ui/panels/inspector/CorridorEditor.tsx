import { Spline, Trash2 } from "lucide-react";
import type { ReactNode } from "react";
import { horizonOf } from "../../../math/model.ts";
import { alignStiffness, changeCorridor, layGuides, removeCorridor } from "../../../problem/edits/corridor.ts";
import { Allowed } from "../../foundation/controls/Allowed.tsx";
import { Button } from "../../foundation/controls/Button.tsx";
import { TINY } from "../../foundation/controls/NumberField.tsx";
import { Section } from "../../foundation/controls/Row.tsx";
import { linearScale, logScale, SliderField } from "../../foundation/controls/Slider.tsx";
import { Term } from "../../foundation/controls/Term.tsx";
import { edit, useProblem } from "../../foundation/state/document.ts";
import { selectTool } from "../../foundation/state/view.ts";
import { BendsNote } from "../learn/BendsNote.tsx";
import { PlaneField } from "./PlaneField.tsx";

export function CorridorEditor(): ReactNode {
  const corridor = useProblem((problem) => problem.objective.corridor);
  const horizon = useProblem((problem) => horizonOf(problem.protocol));
  const draw = (
    <Button icon={Spline} onClick={() => selectTool("corridor")}>
      Draw {corridor ? "a new one" : "a corridor"}
    </Button>
  );
  if (!corridor) {
    return (
      <Section term="corridor">
        <p className="note">This problem has no corridor.</p>
        <div className="actions">{draw}</div>
      </Section>
    );
  }
  return (
    <>
      <Section term="corridor">
        <p className="note">
          On the stage, drag the round knots to bend the corridor, and the squares to change its width.
        </p>
        <PlaneField />
        <BendsNote />
        {(["along", "across"] as const).map((width) => (
          <SliderField
            key={width}
            name={`Width ${width}`}
            label={`Corridor ${width}`}
            value={corridor[width]}
            min={TINY}
            scale={logScale(0.02, 4)}
            edit={(value) => changeCorridor(() => ({ [width]: value }))}
          />
        ))}
        <SliderField
          name={<Term name="until" />}
          label="Corridor until"
          isTime
          value={corridor.until}
          min={0}
          max={horizon}
          scale={linearScale(0, horizon)}
          edit={(until) => changeCorridor(() => ({ until }))}
        />
        <div className="actions">
          {draw}
          <Button icon={Trash2} onClick={() => edit(removeCorridor)}>
            Remove
          </Button>
        </div>
      </Section>
      <div className="section">
        <Allowed control="guides">
          <Button onClick={() => edit(layGuides)}>Lay the guide points along it</Button>
        </Allowed>
        <Allowed control="stiffness">
          <Button onClick={() => edit(alignStiffness)}>Turn each stiffness across it</Button>
        </Allowed>
      </div>
    </>
  );
}
