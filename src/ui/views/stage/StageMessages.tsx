import { TriangleAlert } from "lucide-react";
import { lazy, Suspense, type ReactNode } from "react";
import { isDiffusionModel } from "../../../math/bridge/diffusion-model.ts";
import { hasExactMarginal } from "../../../math/fields/guidance.ts";
import { coarsenessOf, type StabilityWarning } from "../../../math/integrators/integrator.ts";
import { dimensionOf, isOneIndependentLeg } from "../../../math/model.ts";
import { isSamplerName, setGuidance } from "../../../problem/diffusion.ts";
import { setCoupling, setSimulation } from "../../../problem/edits/edit.ts";
import { LIMITS } from "../../../problem/limits.ts";
import { DEFAULT_SIMULATION } from "../../../problem/problem.ts";
import { Button } from "../../foundation/controls/Button.tsx";
import { useClock } from "../../foundation/state/clock.ts";
import { edit, undo, useComparing, useHistory, useProblem } from "../../foundation/state/document.ts";
import { useAllowed, useStep } from "../../foundation/state/lesson.ts";
import { useRun, useSimulation, type Slot } from "../../foundation/state/run.ts";
import { setStopped, useStageStatus } from "../../foundation/state/stage-status.ts";
import { useView } from "../../foundation/state/view.ts";
import { count } from "../../foundation/text/format.ts";
import { EXACT_DRAWS_NOTE } from "../../foundation/text/glossary.ts";
import { hasPull } from "../scene/Guides.tsx";
import { FitStartsButton } from "./FitStartsButton.tsx";
import { TOOLS } from "./tools.ts";

const SprayControls = lazy(async () => ({ default: (await import("../import/Spray.tsx")).SprayControls }));

const NEEDS_MIXTURE =
  "The start is a list of points. It must be a Gaussian mixture to use the matched coupling, the Schrödinger bridge, waypoints, Heun's method or a stochasticity other than 1.";
const EFFECTS = {
  stiff: "overshoot",
  sharp: "land too wide",
  spread: "spread wrongly",
  lagging: "drift off course",
  few: "miss their endings",
};

function warningText(warning: StabilityWarning): string {
  const { kind, integrator, interval } = warning;
  return kind === "unstable"
    ? `${integrator} is unstable in interval ${interval + 1}, so the particles are hidden. The density is still exact.`
    : `${coarsenessOf(warning)}, so the particles ${EFFECTS[kind]}.`;
}

/** Shows the most urgent of: an error, progress, a tool's controls, a stability warning and a hint. */
export function StageMessages({ slot }: { readonly slot: Slot }): ReactNode {
  const { error, warning, progress, showsDraws } = useStageStatus((status) => status[slot]);
  const stopped = useStageStatus((status) => status.stopped[slot]);
  const comparing = useComparing();
  const step = useStep();
  const pulls = useProblem(({ protocol }) => protocol.intervals.some(hasPull));
  const hint = useView(({ tool, hasEdited }) =>
    slot === "pinned" || (tool === "move" && (hasEdited || comparing || !pulls || step)) ? null : TOOLS[tool].hint,
  );
  const spraying = useView((view) => view.tool === "cloud") && slot === "current";
  const { problem, integrator, stochasticity, guidance } = useRun(slot);
  const needsMixture =
    problem.source.kind === "samples" &&
    !(isOneIndependentLeg(problem) && stochasticity === 1 && (integrator === "euler" || integrator === "exact"));
  const playing = useClock(({ direction }) => direction !== 0);
  const aboutDraws =
    dimensionOf(problem) > 2
      ? `${EXACT_DRAWS_NOTE} Their colours use only the two coordinates shown.`
      : EXACT_DRAWS_NOTE;
  const allowed = useAllowed();
  const { canUndo } = useHistory();
  const slidesSteps = step?.sliders?.some(({ setting }) => setting === "steps");

  if (error) {
    return (
      <Warning text={needsMixture ? NEEDS_MIXTURE : `This problem cannot be shown: ${error}`}>
        {needsMixture && slot === "current" && <FitStartsButton />}
        {problem.coupling === "schrodinger" && !needsMixture && slot === "current" && allowed("coupling") && (
          <Button onClick={() => edit(setCoupling("matched"))}>Use the matched coupling</Button>
        )}
        {isSamplerName(integrator) && !isDiffusionModel(problem) && slot === "current" && (
          <Button onClick={() => edit(setSimulation({ integrator: "euler", steps: DEFAULT_SIMULATION.steps }))}>
            Use Euler&apos;s method
          </Button>
        )}
        {guidance && slot === "current" && (
          <Button onClick={() => edit(setGuidance(undefined))}>Switch the guidance off</Button>
        )}
        {canUndo && slot === "current" && <Button onClick={undo}>Undo the last edit</Button>}
      </Warning>
    );
  }
  if (stopped) {
    return (
      <div className="stage-message working">
        <p>{showsDraws ? aboutDraws : "Drawing was stopped before this picture was finished."}</p>
        <Button onClick={() => setStopped(slot, false)}>{showsDraws ? "Move the particles" : "Resume"}</Button>
      </div>
    );
  }
  if (progress !== null) {
    return (
      <div className="stage-message working">
        {showsDraws && (
          <p>
            {aboutDraws}
            {playing && " Pause to let the paths catch up."}
          </p>
        )}
        <label>
          {progress > 0 || showsDraws ? "Moving the particles" : "Solving"} <progress value={progress || undefined} />
        </label>
        <Button onClick={() => setStopped(slot, true)}>Cancel</Button>
      </div>
    );
  }
  if (spraying)
    return (
      <Suspense fallback={<div aria-busy hidden />}>
        <SprayControls />
      </Suspense>
    );
  // A lesson about the number of steps has its own slider for it. Offer no buttons there, because they would solve the
  // task for the student.
  if (warning && slidesSteps) return warning.kind === "unstable" && <Warning text={warningText(warning)} />;
  if (warning) return <StepWarning warning={warning} />;
  return hint && <p className="stage-message hint">{hint}</p>;
}

function StepWarning({ warning }: { readonly warning: StabilityWarning }): ReactNode {
  const { stochasticity, guidance } = useSimulation();
  const mayBeExact = hasExactMarginal(guidance);
  const allowed = useAllowed();
  const unit = 10 ** Math.floor(Math.log10(warning.stepsNeeded));
  const steps = unit * Math.ceil(warning.stepsNeeded / unit);
  return (
    <Warning text={warningText(warning)}>
      {stochasticity === 1 && mayBeExact && (
        <Button primary onClick={() => edit(setSimulation({ integrator: "exact" }))}>
          Use the exact sampler
        </Button>
      )}
      {warning.kind === "lagging" && (
        <Button onClick={() => edit(setSimulation({ integrator: "heun" }))}>Use Heun&apos;s method</Button>
      )}
      {stochasticity !== 1 && mayBeExact && steps > LIMITS.steps && allowed("stochasticity") && (
        <Button primary onClick={() => edit(setSimulation({ integrator: "exact", stochasticity: 1 }))}>
          Use the exact sampler, as an SDE
        </Button>
      )}
      {steps <= LIMITS.steps && (
        <Button onClick={() => edit(setSimulation({ steps }))}>Use {count(steps)} steps</Button>
      )}
    </Warning>
  );
}

function Warning({ text, children }: { readonly text: string; readonly children?: ReactNode }): ReactNode {
  return (
    <div className="stage-message warning" role="alert">
      <p>
        <TriangleAlert aria-hidden /> {text}
      </p>
      <div className="actions">{children}</div>
    </div>
  );
}
