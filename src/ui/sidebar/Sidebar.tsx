import type { CSSProperties, ReactNode } from "react";
import { Button } from "../controls/Button.tsx";
import { TOOLS } from "../stage/tools.ts";
import { useDocument } from "../state/document.ts";
import { useAllowed } from "../state/lesson.ts";
import { pickUpTool, setLayers, useView, type Layer, type Tool } from "../state/view.ts";
import { useColours } from "../theme/palette.ts";
import { LAYERS } from "./layers.tsx";
import "./sidebar.css";

export function Sidebar(): ReactNode {
  const layers = useView((view) => view.layers);
  const [first, second] = useColours(2);
  return (
    <>
      <div className="tools" role="group" aria-label="Tools">
        {(Object.keys(TOOLS) as Tool[]).map((tool) => (
          <ToolButton key={tool} tool={tool} />
        ))}
      </div>
      <fieldset className="layers" style={{ "--first": first, "--second": second } as CSSProperties}>
        <legend>Layers</legend>
        {(Object.keys(LAYERS) as Layer[]).map((layer) => (
          <label key={layer} title={LAYERS[layer].meaning}>
            <input
              type="checkbox"
              checked={layers[layer]}
              onChange={({ target }) => setLayers({ [layer]: target.checked })}
            />
            {LAYERS[layer].label}
            <svg viewBox="-10 -7 20 14" aria-hidden>
              {LAYERS[layer].key}
            </svg>
          </label>
        ))}
      </fieldset>
    </>
  );
}

function ToolButton({ tool }: { readonly tool: Tool }): ReactNode {
  const { label, icon, hint, suits, control } = TOOLS[tool];
  const inHand = useView((view) => view.tool === tool);
  const usable = useDocument(({ problem }) => suits?.(problem) ?? true);
  const allowed = useAllowed();
  if (control && !allowed(control)) return null;
  const pickUp = (): void => {
    pickUpTool(tool);
    // On a narrow screen the tools are far below the stage.
    document.querySelector(".workspace")?.scrollIntoView({ block: "nearest" });
  };
  return (
    <Button className="quiet" icon={icon} title={hint} aria-pressed={inHand} disabled={!usable} onClick={pickUp}>
      {label}
    </Button>
  );
}
