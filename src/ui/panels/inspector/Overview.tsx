import { GraduationCap, SlidersHorizontal } from "lucide-react";
import type { ReactNode } from "react";
import { mayMissRequestedEnds, isOneIndependentLeg } from "../../../math/model.ts";
import { hasMomentum } from "../../../problem/momentum.ts";
import { Button } from "../../foundation/controls/Button.tsx";
import { useProblem } from "../../foundation/state/document.ts";
import { reportingFailure } from "../../foundation/state/notices.ts";
import { openDialog } from "../../foundation/state/shell.ts";
import { inspect } from "../../foundation/state/view.ts";
import { openStep } from "../../services/navigation/lesson-navigation.ts";
import { useProgress } from "../../services/navigation/lesson-progress.ts";
import { MAX_LETTERED } from "../../views/scene/Gaussians.tsx";
import { hasPull } from "../../views/scene/Guides.tsx";
import { StageLegend } from "../../views/stage/StageLegend.tsx";
import { Description } from "./Description.tsx";

const startCourse = (): Promise<boolean> =>
  reportingFailure("lesson", "The lesson was not opened.", async () => {
    const [[name, lesson]] = Object.entries((await import("../../../teaching/course/index.ts")).COURSE);
    await openStep({ lesson, name }, 0);
  });

/** What the inspector shows while nothing is selected. */
export function Overview(): ReactNode {
  const isFlow = useProblem(
    (problem) =>
      !isOneIndependentLeg(problem) || problem.simulation.stochasticity !== 1 || problem.source.kind === "mixture",
  );
  const isForced = useProblem(hasMomentum);
  const changesEnds = useProblem(mayMissRequestedEnds);
  const hasWaypoints = useProblem((problem) => problem.waypoints.length > 0);
  const isShape = useProblem(({ target }) => target.components.length > MAX_LETTERED);
  const hasBegun = useProgress((progress) => Object.values(progress).some((lesson) => lesson?.done));
  const pulls = useProblem(({ protocol }) => protocol.intervals.some(hasPull));
  return (
    <div className="overview">
      <p className="lead">
        A cloud of random particles is steered along a route that you shape, and lands{" "}
        {changesEnds ? "on" : "exactly on"} its endings.
      </p>
      <div className="actions">
        <Button primary icon={GraduationCap} onClick={() => (hasBegun ? openDialog("course") : void startCourse())}>
          {hasBegun ? "Your lessons" : "Start lesson 1"}
        </Button>
        <Button icon={SlidersHorizontal} onClick={() => inspect("intervals")}>
          Settings
        </Button>
      </div>
      <h2>Try</h2>
      <ul>
        {pulls && <li>Drag a numbered guide point. Each pulls the cloud in turn.</li>}
        <li>Drag {isShape ? "the dot of an" : "a lettered"} ending. The cloud still lands on it.</li>
        {hasWaypoints && <li>Drag a waypoint, or slide its diamond along the timeline.</li>}
        {isForced && (
          <li>
            <button className="link" onClick={() => inspect("momentum")}>
              Drag the tip of a velocity arrow, or add friction.
            </button>
          </li>
        )}
        <li>Click a handle on the stage to see its settings.</li>
        {isFlow && (
          <>
            <li>
              <button className="link" onClick={() => inspect("coupling")}>
                Choose which start goes to which ending.
              </button>
            </li>
            <li>
              <button className="link" onClick={() => inspect("flow")}>
                Slide from ODE to SDE.
              </button>
            </li>
          </>
        )}
      </ul>
      <AboutProblem />
    </div>
  );
}

export const AboutProblem = (): ReactNode => (
  <>
    <h2>This problem</h2>
    <Description />
    <StageLegend inPanel />
  </>
);
