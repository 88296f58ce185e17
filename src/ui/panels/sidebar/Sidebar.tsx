import type { ReactNode } from "react";
import { Button } from "../../foundation/controls/Button.tsx";
import { selectTool, useView } from "../../foundation/state/view.ts";
import { useTools } from "../../views/stage/tools.ts";
import LayerList from "./LayerList.tsx";

/** A side bar that lists the tools and the layers, for users who prefer it to the menus. */
export default function Sidebar(): ReactNode {
  const inHand = useView((view) => view.tool);
  return (
    <>
      <div className="tools" role="group" aria-label="Tools">
        {useTools().map(({ tool, label, icon, hint, usable }) => (
          <Button
            key={tool}
            className="quiet"
            icon={icon}
            title={hint}
            aria-pressed={tool === inHand}
            disabled={!usable}
            onClick={() => selectTool(tool)}
          >
            {label}
          </Button>
        ))}
      </div>
      <LayerList />
    </>
  );
}
