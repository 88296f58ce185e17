import { lazy, Suspense, type ReactNode } from "react";
import { useStep } from "../state/lesson.ts";
import { useStageStatus } from "../state/stage-status.ts";
import { useView } from "../state/view.ts";
import { Overview } from "./Overview.tsx";

const PartEditor = lazy(() => import("./PartEditor.tsx"));

export function EditPanel(): ReactNode {
  const selected = useView((view) => view.part !== null);
  const step = useStep();
  // The editors load just after the first picture, so they are there by the first click.
  const started = useStageStatus((status) => status.started);
  const isFree = step?.controls?.some((control) => control !== "simulation" && control !== "learn");
  if (step && (!isFree || (step.sliders?.length && !selected)))
    return <p className="section note nothing-to-edit">There is nothing more to edit in this step.</p>;
  return (
    <>
      {!selected && !step && <Overview />}
      <Suspense fallback={<div aria-busy />}>{(started || selected) && <PartEditor />}</Suspense>
    </>
  );
}
