import { Rocket } from "lucide-react";
import type { ReactNode } from "react";
import { removeMomentum, setFriction } from "../../../problem/edits/momentum.ts";
import { canAddMomentum, frictionOf, hasMomentum } from "../../../problem/momentum.ts";
import { Button } from "../../foundation/controls/Button.tsx";
import { Section } from "../../foundation/controls/Row.tsx";
import { logScaleFromZero, SliderField } from "../../foundation/controls/Slider.tsx";
import { editBoth, useProblem } from "../../foundation/state/document.ts";
import { useLesson } from "../../foundation/state/lesson.ts";
import { giveMomentum } from "../sidebar/give-momentum.ts";

export function MomentumEditor(): ReactNode {
  const isForced = useProblem(hasMomentum);
  const canAdd = useProblem(canAddMomentum);
  const inLesson = useLesson() !== null;
  return (
    <Section term="momentum">
      {isForced ? (
        <>
          <FrictionField />
          <p className="note">
            Every start, waypoint and ending prescribes a velocity as well as a position. To change a velocity, drag the
            dot at the tip of its arrow. A hollow dot means that the velocity is zero.
          </p>
          {!inLesson && (
            <div className="actions">
              <Button onClick={() => editBoth(({ problem }) => ({ problem: removeMomentum(problem), pinned: null }))}>
                Remove momentum
              </Button>
            </div>
          )}
        </>
      ) : (
        <>
          <p className="note">
            With momentum, particles are steered by forces, as vehicles are. Momentum can be added only to a
            two-dimensional problem.
          </p>
          <div className="actions">
            <Button icon={Rocket} disabled={!canAdd || inLesson} onClick={giveMomentum}>
              Add momentum
            </Button>
          </div>
        </>
      )}
    </Section>
  );
}

/** Sets the friction of every interval at once. */
export function FrictionField(): ReactNode {
  const friction = useProblem(({ protocol }) => frictionOf(protocol.intervals[0]));
  return (
    <SliderField
      name="Friction"
      label="Friction"
      value={friction}
      min={0}
      step={0.5}
      scale={logScaleFromZero(20)}
      edit={setFriction}
    />
  );
}
