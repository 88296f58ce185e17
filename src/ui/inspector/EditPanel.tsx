import type { ReactNode } from "react";
import { dimensionOf } from "../../math/model.ts";
import type { Control } from "../../teaching/lesson.ts";
import { Segmented } from "../controls/Choices.tsx";
import { useProblem } from "../state/document.ts";
import { INTERVAL_CONTROLS, useAllowed } from "../state/lesson.ts";
import { selectPart, useView, type Part } from "../state/view.ts";
import { ComponentEditor } from "./ComponentEditor.tsx";
import { CorridorEditor } from "./CorridorEditor.tsx";
import { IntervalEditor } from "./IntervalEditor.tsx";
import { ObstacleEditor } from "./ObstacleEditor.tsx";
import { SourceEditor } from "./SourceEditor.tsx";
import { TimingEditor } from "./TimingEditor.tsx";

const PARTS: Record<Part, { label: string; controls: readonly Control[]; planar?: boolean }> = {
  intervals: { label: "Protocol", controls: INTERVAL_CONTROLS },
  source: { label: "Start", controls: ["source"] },
  target: { label: "Target", controls: ["target"] },
  corridor: { label: "Corridor", controls: ["corridor"], planar: true },
  obstacles: { label: "Obstacles", controls: ["corridor"], planar: true },
};

export function EditPanel(): ReactNode {
  const chosen = useView((view) => view.part);
  const inPlane = useProblem((problem) => dimensionOf(problem) === 2);
  const allowed = useAllowed();
  const offered = Object.entries(PARTS).filter(
    ([, { controls, planar }]) => controls.some(allowed) && (inPlane || !planar),
  );
  const part = offered.some(([name]) => name === chosen) ? chosen : null;
  if (offered.length === 0)
    return (
      <p className="section note nothing-to-edit">
        There is nothing to edit in this step. Play, scrub, and point at the stage.
      </p>
    );
  return (
    <>
      {(offered.length > 1 || !part) && (
        <div className="part-choice">
          <Segmented<Part>
            label="Part to edit"
            options={Object.fromEntries(offered.map(([name, { label }]) => [name, label]))}
            value={chosen}
            onChange={selectPart}
          />
        </div>
      )}
      {part === "intervals" && <IntervalEditor />}
      {part === "intervals" && allowed("timing") && <TimingEditor />}
      {part === "source" && <SourceEditor />}
      {part === "target" && <ComponentEditor side="target" />}
      {part === "corridor" && <CorridorEditor />}
      {part === "obstacles" && <ObstacleEditor />}
    </>
  );
}
