import { TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";
import type { StabilityWarning } from "../../math/particles/integrator.ts";
import { setSimulation } from "../../problem/edits/edit.ts";
import { LIMITS } from "../../problem/limits.ts";
import { Button } from "../controls/Button.tsx";
import { SprayControls } from "../import/Spray.tsx";
import { hasPull } from "../scene/Guides.tsx";
import { pause } from "../state/clock.ts";
import { edit, undo, useComparing, useHistory, useProblem } from "../state/document.ts";
import { notify } from "../state/notices.ts";
import type { Slot } from "../state/run.ts";
import { useStageStatus } from "../state/stage-status.ts";
import { setLayers, useView } from "../state/view.ts";
import { count } from "../text/format.ts";
import { TOOLS } from "./tools.ts";

function warningText({ kind, integrator, interval }: StabilityWarning): string {
  const where = `in interval ${interval + 1}`;
  return {
    unstable: `${integrator} is unstable ${where}, so the particles are hidden. The density is still exact.`,
    stiff: `${integrator}'s steps are too coarse for the pull ${where}, so the particles overshoot.`,
    sharp: `${integrator}'s steps are too coarse for so narrow a target, so the particles land too wide.`,
  }[kind];
}

/** Shows the most urgent of: an error, progress, a tool's controls, a stability warning and a hint. */
export function StageMessages({ slot }: { readonly slot: Slot }): ReactNode {
  const { error, warning, progress } = useStageStatus((status) => status[slot]);
  const comparing = useComparing();
  const pulls = useProblem(({ protocol }) => protocol.intervals.some(hasPull));
  const hint = useView(({ tool, hasEdited }) =>
    slot === "pinned" || (tool === "move" && (hasEdited || comparing || !pulls)) ? null : TOOLS[tool].hint,
  );
  const spraying = useView((view) => view.tool === "cloud") && slot === "current";
  const { canUndo } = useHistory();

  if (error) {
    return (
      <Warning text={`This problem cannot be shown: ${error}`}>
        {canUndo && slot === "current" && <Button onClick={undo}>Undo the last edit</Button>}
      </Warning>
    );
  }
  if (progress !== null) {
    return (
      <div className="stage-message">
        <label>
          {progress > 0 ? "Moving the particles" : "Solving"} <progress value={progress || undefined} />
        </label>
        <Button onClick={cancelParticles}>Cancel</Button>
      </div>
    );
  }
  if (spraying) return <SprayControls />;
  if (warning) return <StepWarning warning={warning} />;
  return hint && <p className="stage-message hint">{hint}</p>;
}

function cancelParticles(): void {
  pause();
  setLayers({ particles: false, lookUp: false, trails: false });
  notify({
    topic: "cancelled",
    kind: "info",
    title: "The particles are off, and the exact density stays.",
    lines: ["Tick Particles under Layers to move them again."],
  });
}

function StepWarning({ warning }: { readonly warning: StabilityWarning }): ReactNode {
  const unit = 10 ** Math.floor(Math.log10(warning.stepsNeeded));
  const steps = unit * Math.ceil(warning.stepsNeeded / unit);
  return (
    <Warning text={warningText(warning)}>
      <Button primary onClick={() => edit(setSimulation({ integrator: "exact" }))}>
        Use the exact sampler
      </Button>
      {steps <= LIMITS.steps && (
        <Button onClick={() => edit(setSimulation({ steps }))}>Use {count(steps)} steps</Button>
      )}
    </Warning>
  );
}

function Warning({ text, children }: { readonly text: string; readonly children: ReactNode }): ReactNode {
  return (
    <div className="stage-message warning" role="alert">
      <p>
        <TriangleAlert aria-hidden /> {text}
      </p>
      <div className="actions">{children}</div>
    </div>
  );
}
