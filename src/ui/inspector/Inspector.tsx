import { Tabs } from "radix-ui";
import { lazy, Suspense, type ComponentType, type ReactNode } from "react";
import { Guard } from "../controls/Guard.tsx";
import { ProbePanel } from "../probe/ProbePanel.tsx";
import { useLab, type Tab } from "../state/view.ts";
import { useAllowed } from "../state/visit.ts";
import { EditPanel } from "./EditPanel.tsx";
import "./inspector.css";

const PANELS: Record<Tab, { label: string; Panel: ComponentType }> = {
  edit: { label: "Edit", Panel: EditPanel },
  learn: { label: "Learn", Panel: lazy(() => import("../learn/LearnPanel.tsx")) },
  figures: { label: "Figures", Panel: lazy(() => import("../figures/FiguresPanel.tsx")) },
  trust: { label: "Trust", Panel: lazy(() => import("../trust/TrustPanel.tsx")) },
};

export function Inspector(): ReactNode {
  const allowed = useAllowed();
  const panels = Object.entries(PANELS).filter(([name]) => name !== "learn" || allowed("learn"));
  const tab = useLab((lab) => (panels.some(([name]) => name === lab.tab) ? lab.tab : "edit"));
  return (
    <>
      <Tabs.Root className="tabs" value={tab} onValueChange={(value) => useLab.setState({ tab: value as Tab })}>
        <Tabs.List aria-label="Inspector">
          {panels.map(([name, { label }]) => (
            <Tabs.Trigger key={name} value={name}>
              {label}
            </Tabs.Trigger>
          ))}
        </Tabs.List>
        {panels.map(([name, { label, Panel }]) => (
          <Tabs.Content key={name} value={name}>
            <Guard name={`The ${label} panel`}>
              <Suspense fallback={<div aria-busy />}>
                <Panel />
              </Suspense>
            </Guard>
          </Tabs.Content>
        ))}
      </Tabs.Root>
      <Guard name="The probe">
        <ProbePanel />
      </Guard>
    </>
  );
}
