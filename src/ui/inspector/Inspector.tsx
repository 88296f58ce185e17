import { Tabs } from "radix-ui";
import { lazy, Suspense, type ComponentType, type ReactNode } from "react";
import { ErrorBoundary } from "../controls/ErrorBoundary.tsx";
import { ProbePanel } from "../probe/ProbePanel.tsx";
import { useOpening } from "../state/document.ts";
import { useAllowed } from "../state/lesson.ts";
import { showTab, useView, type Tab } from "../state/view.ts";
import { EditPanel } from "./EditPanel.tsx";
import "./inspector.css";

const PANELS: Record<Tab, { label: string; Panel: ComponentType }> = {
  edit: { label: "Edit", Panel: EditPanel },
  learn: { label: "Learn", Panel: lazy(() => import("../learn/LearnPanel.tsx")) },
  figures: { label: "Figures", Panel: lazy(() => import("../figures/FiguresPanel.tsx")) },
  trust: { label: "Trust", Panel: lazy(() => import("../trust/TrustPanel.tsx")) },
};

export function Inspector(): ReactNode {
  const opening = useOpening();
  const allowed = useAllowed();
  const panels = Object.entries(PANELS).filter(([name]) => name !== "learn" || allowed("learn"));
  const tab = useView((view) => (panels.some(([name]) => name === view.tab) ? view.tab : "edit"));
  return (
    <>
      <Tabs.Root className="tabs" value={tab} onValueChange={(value) => showTab(value as Tab)}>
        <Tabs.List aria-label="Inspector">
          {panels.map(([name, { label }]) => (
            <Tabs.Trigger key={name} value={name}>
              {label}
            </Tabs.Trigger>
          ))}
        </Tabs.List>
        {panels.map(([name, { label, Panel }]) => (
          <Tabs.Content key={name} value={name}>
            <ErrorBoundary key={opening} name={`The ${label} panel`}>
              <Suspense fallback={<div aria-busy />}>
                <Panel />
              </Suspense>
            </ErrorBoundary>
          </Tabs.Content>
        ))}
      </Tabs.Root>
      <ErrorBoundary name="The probe">
        <ProbePanel />
      </ErrorBoundary>
    </>
  );
}
