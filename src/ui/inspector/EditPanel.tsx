import type { ReactNode } from "react";
import { dimensionOf } from "../../math/model.ts";
import { Segmented } from "../controls/Segmented.tsx";
import { selectPart } from "../state/lab-actions.ts";
import { useLab } from "../state/lab.ts";
import { useProblem } from "../state/work.ts";
import { ComponentEditor } from "./ComponentEditor.tsx";
import { CorridorEditor } from "./CorridorEditor.tsx";
import { IntervalEditor } from "./IntervalEditor.tsx";
import { SourceEditor } from "./SourceEditor.tsx";
import { TimingEditor } from "./TimingEditor.tsx";
import { ObstacleEditor } from "./ObstacleEditor.tsx";

const PARTS = { intervals: "Protocol", source: "Start", target: "Target" };

export function EditPanel(): ReactNode {
  const part = useLab((lab) => lab.part);
  const planar = useProblem((problem) => dimensionOf(problem) === 2);
  return (
    <>
      <div className="part-choice">
        <Segmented
          label="Part to edit"
          options={planar ? { ...PARTS, corridor: "Corridor", obstacles: "Obstacles" } : PARTS}
          value={part}
          onChange={selectPart}
        />
      </div>
      {part === "intervals" && (
        <>
          <IntervalEditor />
          <TimingEditor />
        </>
      )}
      {part === "source" && <SourceEditor />}
      {part === "target" && <ComponentEditor side="target" />}
      {part === "obstacles" && <ObstacleEditor />}
      {part === "corridor" && <CorridorEditor />}
    </>
  );
}
