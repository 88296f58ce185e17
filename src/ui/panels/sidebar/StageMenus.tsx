import { Layers, PanelLeft, Plus, Rocket } from "lucide-react";
import { lazy, type ReactNode } from "react";
import { canAddMomentum } from "../../../problem/momentum.ts";
import { BarButton, Button } from "../../foundation/controls/Button.tsx";
import { LazyRegion } from "../../foundation/controls/ErrorBoundary.tsx";
import { Floating } from "../../foundation/controls/Floating.tsx";
import { Menu, MenuItem } from "../../foundation/controls/Menu.tsx";
import { useProblem } from "../../foundation/state/document.ts";
import { useLesson } from "../../foundation/state/lesson.ts";
import { keepOpen, usePanels } from "../../foundation/state/panels.ts";
import { selectTool, resetTool, useView } from "../../foundation/state/view.ts";
import { TOOLS, useTools } from "../../views/stage/tools.ts";

const LayerList = lazy(() => import("./LayerList.tsx"));

export function ToolMenu(): ReactNode {
  const tools = useTools().filter(({ tool }) => tool !== "move");
  const inHand = useView((view) => view.tool);
  const inLesson = useLesson() !== null;
  const mayAddMomentum = useProblem(canAddMomentum) && !inLesson;
  if (tools.length === 0) return null;
  if (inHand !== "move")
    return (
      <Button icon={TOOLS[inHand].icon} aria-pressed title="Stop using this tool" onClick={resetTool}>
        <span className="wordy">Cancel</span>
      </Button>
    );
  return (
    <Menu trigger={<BarButton icon={Plus} label="Add" />}>
      {tools.map(({ tool, label, icon, usable }) => (
        <MenuItem key={tool} label={label} icon={icon} disabled={!usable} onSelect={() => selectTool(tool)} />
      ))}
      {mayAddMomentum && (
        <MenuItem
          label="Add momentum"
          icon={Rocket}
          onSelect={() => void import("./give-momentum.ts").then(({ giveMomentum }) => giveMomentum())}
        />
      )}
    </Menu>
  );
}

export function LayerMenu(): ReactNode {
  const docked = usePanels((panels) => panels.layers);
  const trigger = <BarButton icon={Layers} label="Layers" />;
  return (
    <Floating trigger={trigger} popup="dialog">
      {({ Popover }) => (
        <Popover.Root defaultOpen>
          <Popover.Trigger asChild>{trigger}</Popover.Trigger>
          <Popover.Content
            className="floating menu layer-menu"
            aria-label="Layers"
            align="start"
            sideOffset={4}
            collisionPadding={8}
          >
            <LazyRegion name="The list of layers">
              <LayerList />
              <Popover.Close asChild>
                <Button className="quiet dock" icon={PanelLeft} onClick={() => keepOpen("layers", !docked)}>
                  {docked ? "Close the side bar" : "Keep open at the side"}
                </Button>
              </Popover.Close>
            </LazyRegion>
          </Popover.Content>
        </Popover.Root>
      )}
    </Floating>
  );
}
