import { Tabs } from "radix-ui";
import { lazy, Suspense, type ComponentType, type ReactNode } from "react";
import { runsAsModel } from "../../../problem/diffusion.ts";
import { LazyRegion } from "../../foundation/controls/ErrorBoundary.tsx";
import { useOpening, useProblem } from "../../foundation/state/document.ts";
import { useAllowed, useStep } from "../../foundation/state/lesson.ts";
import { useStageStatus } from "../../foundation/state/stage-status.ts";
import { showTab, useView, type Tab } from "../../foundation/state/view.ts";
import { Overview } from "./Overview.tsx";

const ProbePanel = lazy(() => import("../../views/probe/ProbePanel.tsx"));

const PANELS: Record<Tab, { label: string; Panel: ComponentType }> = {
  edit: { label: "Edit", Panel: EditPanel },
  learn: { label: "Learn", Panel: lazy(() => import("../learn/LearnPanel.tsx")) },
  figures: { label: "Metrics", Panel: lazy(() => import("../metrics/MetricsPanel.tsx")) },
  trust: { label: "Accuracy", Panel: lazy(() => import("../accuracy/AccuracyPanel.tsx")) },
};

export function Inspector(): ReactNode {
  const opening = useOpening();
  const allowed = useAllowed();
  const panels = Object.entries(PANELS).filter(([name]) => name !== "learn" || allowed("learn"));
  const tab = useView((view) => (panels.some(([name]) => name === view.tab) ? view.tab : "edit"));
  // This is part of the Edit panel's key, so the panel remounts and scrolls to its top when an editor replaces the
  // overview. Every panel also remounts when another document is opened.
  const selected = useView((view) => view.part !== null);
  const keepLearning = useView((view) => view.keepLearning);
  const probe = useView((view) => (view.probe?.pinned ? view.probe.point : null));
  return (
    <div className="inspector">
      <Tabs.Root
        className="tabs"
        data-tab={tab}
        data-learns={allowed("learn")}
        value={tab}
        onValueChange={(value) => showTab(value as Tab)}
      >
        <Tabs.List aria-label="Inspector">
          {panels.map(([name, { label }]) => (
            <Tabs.Trigger key={name} value={name}>
              {label}
              {name === "learn" && keepLearning && <i className="lamp keeping" title="Keep learning is on" />}
            </Tabs.Trigger>
          ))}
        </Tabs.List>
        {panels.map(([name, { label, Panel }]) => (
          <Tabs.Content key={`${name} ${opening} ${name === "edit" && selected}`} value={name}>
            <LazyRegion name={`The ${label} panel`} quiet>
              <Panel />
            </LazyRegion>
          </Tabs.Content>
        ))}
      </Tabs.Root>
      <LazyRegion name="The probe" quiet>
        {probe && <ProbePanel point={probe} />}
      </LazyRegion>
    </div>
  );
}

const PartEditor = lazy(() => import("./PartEditor.tsx"));
const SimulationSettings = lazy(() => import("../accuracy/SimulationSettings.tsx"));

function EditPanel(): ReactNode {
  const selected = useView((view) => view.part !== null);
  const step = useStep();
  const isModel = useProblem(runsAsModel);
  // The editors' code loads just after the stage's first picture, so that it is ready by the user's first click.
  const started = useStageStatus((status) => status.started);
  const isFree = step?.controls?.some((control) => control !== "simulation" && control !== "learn");
  // A task that lets the student change the simulation settings shows them in this tab too, because a phone has no room
  // for the other tabs.
  const setsSteps = step?.goals?.length && step.controls?.includes("simulation");
  if (step && !setsSteps && (!isFree || (step.sliders?.length && !selected)))
    return <p className="section note nothing-to-edit">There is nothing more to edit in this step.</p>;
  return (
    <>
      {!selected && !step && !isModel && <Overview />}
      <Suspense fallback={<div aria-busy />}>
        {(started || selected || isModel) && <PartEditor />}
        {Boolean(setsSteps) && <SimulationSettings />}
      </Suspense>
    </>
  );
}
