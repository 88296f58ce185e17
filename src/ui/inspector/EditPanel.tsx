import { lazy, Suspense, type ReactNode } from "react";
import { useStep } from "../state/lesson.ts";
import { useStageStatus } from "../state/stage-status.ts";
import { useView } from "../state/view.ts";
import { Overview } from "./Overview.tsx";

const PartEditor = lazy(() => import("./PartEditor.tsx"));
const SimulationSettings = lazy(() => import("../trust/SimulationSettings.tsx"));

export function EditPanel(): ReactNode {
  const selected = useView((view) => view.part !== null);
  const step = useStep();
  // The editors load just after the first picture, so they are there by the first click.
  const started = useStageStatus((status) => status.started);
  const isFree = step?.controls?.some((control) => control !== "simulation" && control !== "learn");
  // A task shows all that it leaves free in one place. A phone has no room for the tabs.
  const setsSteps = step?.goals?.length && step.controls?.includes("simulation");
  if (step && !setsSteps && (!isFree || (step.sliders?.length && !selected)))
    return <p className="section note nothing-to-edit">There is nothing more to edit in this step.</p>;
  return (
    <>
      {!selected && !step && <Overview />}
      <Suspense fallback={<div aria-busy />}>
        {(started || selected) && <PartEditor />}
        {Boolean(setsSteps) && <SimulationSettings />}
      </Suspense>
    </>
  );
}
