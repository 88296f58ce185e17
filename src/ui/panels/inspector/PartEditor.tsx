import { X } from "lucide-react";
import { useEffect, useRef, type ReactNode } from "react";
import { dimensionOf } from "../../../math/model.ts";
import type { Control } from "../../../teaching/lesson.ts";
import { IconButton } from "../../foundation/controls/Button.tsx";
import { Segmented } from "../../foundation/controls/Choices.tsx";
import { useProblem } from "../../foundation/state/document.ts";
import { INTERVAL_CONTROLS, useAllowed, useLesson } from "../../foundation/state/lesson.ts";
import { selectPart, useView, type Part } from "../../foundation/state/view.ts";
import { ComponentEditor } from "./ComponentEditor.tsx";
import { CorridorEditor } from "./CorridorEditor.tsx";
import { CouplingEditor } from "./CouplingEditor.tsx";
import { FlowEditor } from "./FlowEditor.tsx";
import { IntervalEditor } from "./IntervalEditor.tsx";
import { ObstacleEditor } from "./ObstacleEditor.tsx";
import { SourceEditor } from "./SourceEditor.tsx";
import { TimingEditor } from "./TimingEditor.tsx";
import { WaypointEditor } from "./WaypointEditor.tsx";

const PARTS: Record<Part, { label: string; controls: readonly Control[]; planar?: boolean }> = {
  intervals: { label: "Protocol", controls: INTERVAL_CONTROLS },
  source: { label: "Start", controls: ["source"] },
  waypoints: { label: "Waypoints", controls: ["waypoints"] },
  target: { label: "Target", controls: ["target"] },
  coupling: { label: "Coupling", controls: ["coupling"] },
  flow: { label: "ODE–SDE", controls: ["stochasticity"] },
  corridor: { label: "Corridor", controls: ["corridor"], planar: true },
  obstacles: { label: "Obstacles", controls: ["corridor"], planar: true },
};

/** The settings of what is selected. */
export default function PartEditor(): ReactNode {
  const chosen = useView((view) => view.part);
  const inPlane = useProblem((problem) => dimensionOf(problem) === 2);
  const inLesson = useLesson() !== null;
  const allowed = useAllowed();
  const offered = Object.entries(PARTS).filter(
    ([, { controls, planar }]) => controls.some(allowed) && (inPlane || !planar),
  );
  const part = offered.some(([name]) => name === chosen) ? chosen : null;
  const choice = useRef<HTMLDivElement>(null);
  // On a phone the row scrolls, and a part may be chosen from outside it.
  useEffect(() => {
    // `scrollIntoView` would also move the place from which the Tab key starts.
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
          {!inLesson && <IconButton icon={X} label="Select nothing" onClick={() => selectPart(null)} />}
        </div>
      )}
      {part === "intervals" && <IntervalEditor />}
      {part === "intervals" && allowed("timing") && <TimingEditor />}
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
