import type { CSSProperties, ReactNode } from "react";
import { useProblem } from "../../foundation/state/document.ts";
import { useLesson } from "../../foundation/state/lesson.ts";
import { setLayers, useView, type Layer } from "../../foundation/state/view.ts";
import { useColours } from "../../foundation/theme/palette.ts";
import { LAYERS } from "./layers.tsx";

export default function LayerList(): ReactNode {
  const layers = useView((view) => view.layers);
  const oneStart = useProblem(({ source }) => source.kind === "point");
  const [first, second] = useColours(2);
  // The "Cloud's mean" layer is offered only in lessons, or while it is on, because "Mean, ellipses" draws the same
  // line.
  const offersMean = useLesson() !== null || layers.mean;
  const listed = (Object.keys(LAYERS) as Layer[]).filter((layer) => layer !== "mean" || offersMean);
  return (
    <fieldset className="layers" style={{ "--first": first, "--second": second } as CSSProperties}>
      <legend>Layers</legend>
      {listed.map((layer) => {
        const pointless = layer === "byStart" && oneStart && !layers.byStart;
        return (
          <label
            key={layer}
            title={pointless ? "Every particle of this problem starts at one point." : LAYERS[layer].meaning}
          >
            <input
              type="checkbox"
              checked={layers[layer]}
              disabled={pointless}
              onChange={({ target }) => setLayers({ [layer]: target.checked })}
            />
            {LAYERS[layer].label}
            <svg viewBox="-10 -7 20 14" aria-hidden>
              {LAYERS[layer].key}
            </svg>
          </label>
        );
      })}
    </fieldset>
  );
}
