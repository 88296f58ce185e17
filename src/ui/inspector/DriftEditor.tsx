import type { ReactNode } from "react";
import { driftParts, fromDriftParts, type DriftParts } from "../../math/linalg/drift-parts.ts";
import { Dial } from "../controls/Dial.tsx";
import { MatrixField } from "../controls/MatrixField.tsx";
import { Section } from "../controls/Row.tsx";
import { linearTravel } from "../controls/Slider.tsx";
import { useSelectedSetting } from "./use-selected-setting.ts";

const PARTS: Record<keyof DriftParts, string> = {
  rotation: "Rotation",
  contraction: "Contraction",
  axialShear: "Shear +",
  diagonalShear: "Shear ×",
};

export function DriftEditor(): ReactNode {
  const [sigma, change] = useSelectedSetting("sigma");
  return (
    <Section term="drift">
      {sigma.length === 2 &&
        (Object.keys(PARTS) as (keyof DriftParts)[]).map((part) => (
          <Dial
            key={part}
            name={PARTS[part]}
            label={PARTS[part]}
            value={driftParts(sigma)[part]}
            step={0.1}
            travel={linearTravel(-6, 6)}
            edit={(value) => change((own) => fromDriftParts({ ...driftParts(own), [part]: value }))}
          />
        ))}
      <MatrixField label="Drift σ" value={sigma} edit={(rows) => change(() => rows)} />
    </Section>
  );
}
