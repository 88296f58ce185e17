import { X } from "lucide-react";
import { useEffect, useRef, type ReactNode } from "react";
import { useShallow } from "zustand/react/shallow";
import { isDiffusionModel } from "../../../math/bridge/diffusion-model.ts";
import { classesOf } from "../../../math/model.ts";
import { isSamplerName, runsAsModel } from "../../../problem/diffusion.ts";
import { hasMomentum } from "../../../problem/momentum.ts";
import type { Problem } from "../../../problem/problem.ts";
import type { Control } from "../../../teaching/lesson.ts";
import { IconButton } from "../../foundation/controls/Button.tsx";
import { Segmented } from "../../foundation/controls/Choices.tsx";
import { useProblem } from "../../foundation/state/document.ts";
import { INTERVAL_CONTROLS, useAllowed, useLesson } from "../../foundation/state/lesson.ts";
import { selectPart, useView, type Part } from "../../foundation/state/view.ts";
import { mayHaveObstacles } from "../../views/stage/tools.ts";
import { ModelEditor } from "../diffusion/ModelEditor.tsx";
import { GuidanceEditor } from "../diffusion/GuidanceEditor.tsx";
import { ComponentEditor } from "./ComponentEditor.tsx";
import { CorridorEditor } from "./CorridorEditor.tsx";
import { CouplingEditor } from "./CouplingEditor.tsx";
import { FlowEditor } from "./FlowEditor.tsx";
import { IntervalEditor } from "./IntervalEditor.tsx";
import { MomentumEditor } from "./MomentumEditor.tsx";
import { ObstacleEditor } from "./ObstacleEditor.tsx";
import { AboutProblem } from "./Overview.tsx";
import { SourceEditor } from "./SourceEditor.tsx";
import { TimingEditor } from "./TimingEditor.tsx";
import { WaypointEditor } from "./WaypointEditor.tsx";

interface PartInfo {
  readonly label: string;
  readonly controls: readonly Control[];
  readonly suits?: (problem: Problem, inLesson: boolean) => boolean;
}

const isBridge = (problem: Problem): boolean => problem.source.kind !== "noised" && !runsAsModel(problem);
const showsModel = (problem: Problem, inLesson: boolean): boolean =>
  (inLesson ? runsAsModel : isDiffusionModel)(problem);
const hasGuidance = (problem: Problem): boolean =>
  classesOf(problem).length > 0 || problem.simulation.guidance !== undefined;

const PARTS: Record<Part, PartInfo> = {
  model: { label: "Model", controls: ["simulation"], suits: showsModel },
  intervals: {
    label: "Protocol",
    controls: INTERVAL_CONTROLS,
    suits: (problem, inLesson) => inLesson || !runsAsModel(problem),
  },
  momentum: { label: "Momentum", controls: ["drift"], suits: hasMomentum },
  source: { label: "Start", controls: ["source"] },
  waypoints: { label: "Waypoints", controls: ["waypoints"], suits: isBridge },
  target: { label: "Target", controls: ["target"] },
  guidance: {
    label: "Guidance",
    controls: ["simulation"],
    suits: (problem, inLesson) => hasGuidance(problem) && !showsModel(problem, inLesson),
  },
  coupling: { label: "Coupling", controls: ["coupling"], suits: isBridge },
  flow: {
    label: "ODE–SDE",
    controls: ["stochasticity"],
    suits: ({ simulation }) => !isSamplerName(simulation.integrator),
  },
  corridor: { label: "Corridor", controls: ["corridor"], suits: mayHaveObstacles },
  obstacles: { label: "Obstacles", controls: ["corridor"], suits: mayHaveObstacles },
};

/** The settings of what is selected. */
export default function PartEditor(): ReactNode {
  const inLesson = useLesson() !== null;
  const allowed = useAllowed();
  // A diffusion model has no overview, and shows its controls while nothing is selected.
  const isModel = useProblem(runsAsModel) && !inLesson;
  const chosen = useView((view) => view.part) ?? (isModel ? "model" : null);
  const suited = useProblem(
    useShallow((problem) => Object.values(PARTS).map(({ suits }) => suits?.(problem, inLesson) ?? true)),
  );
  // Two parts are offered only once they have been selected from elsewhere: a diffusion model's protocol, by a click on
  // the timeline, and momentum in a problem that does not have it yet.
  const offered = Object.entries(PARTS).filter(
    ([name, { controls }], n) =>
      controls.some(allowed) && (suited[n] || (name === chosen && (name === "intervals" || name === "momentum"))),
  );
  const part = offered.some(([name]) => name === chosen) ? chosen : null;
  const choice = useRef<HTMLDivElement>(null);
  // On a phone the row of parts scrolls. Centre the selected part, because it may have been selected from the stage.
  useEffect(() => {
    // `scrollIntoView` is not used, because it would also change where the Tab key moves the focus next.
    const [row, button] = [".segmented", '[aria-pressed="true"]'].map((query) => choice.current?.querySelector(query));
    if (!row || !button) return;
    const [outer, inner] = [row, button].map((element) => element.getBoundingClientRect());
    row.scrollLeft += inner.x + inner.width / 2 - (outer.x + outer.width / 2);
  }, [part]);
  if (offered.length === 0 || (chosen === null && !inLesson)) return null;
  return (
    <>
      {(offered.length > 1 || !part) && (
        <div ref={choice} className="part-choice">
          <Segmented<Part | "none">
            label="Part to edit"
            options={Object.fromEntries(offered.map(([name, { label }]) => [name, label]))}
            value={chosen ?? "none"}
            onChange={(name) => selectPart(name as Part)}
          />
          {!inLesson && !isModel && <IconButton icon={X} label="Select nothing" onClick={() => selectPart(null)} />}
        </div>
      )}
      {part === "model" && <ModelEditor />}
      {part === "model" && isModel && (
        <div className="overview">
          <AboutProblem />
        </div>
      )}
      {part === "guidance" && <GuidanceEditor />}
      {part === "intervals" && <IntervalEditor />}
      {part === "intervals" && allowed("timing") && <TimingEditor />}
      {part === "momentum" && <MomentumEditor />}
      {part === "source" && <SourceEditor />}
      {part === "target" && <ComponentEditor side="target" />}
      {part === "waypoints" && <WaypointEditor />}
      {part === "coupling" && <CouplingEditor />}
      {part === "flow" && <FlowEditor />}
      {part === "corridor" && <CorridorEditor />}
      {part === "obstacles" && <ObstacleEditor />}
    </>
  );
}
