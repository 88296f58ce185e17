import type { ReactNode } from "react";
import { driftParts, fromDriftParts, type DriftParts } from "../../../math/linalg/drift-parts.ts";
import type { Rows } from "../../../math/linalg/vector.ts";
import type { Edit } from "../../../problem/edits/edit.ts";
import { MatrixField } from "../../foundation/controls/MatrixField.tsx";
import { FoldingSection } from "../../foundation/controls/Row.tsx";
import { linearScale, SliderField } from "../../foundation/controls/Slider.tsx";
import { ScalarMatrixField } from "./ShapeFields.tsx";
import { useSelectedSetting } from "./use-selected-setting.ts";

const PARTS: Record<keyof DriftParts, string> = {
  rotation: "Rotation",
  contraction: "Contraction",
  axialShear: "Shear +",
  diagonalShear: "Shear ×",
};
const SCALE = linearScale(-6, 6);

export function DriftEditor(): ReactNode {
  const [sigma, change] = useSelectedSetting("sigma");
  const set = (rows: Rows): Edit => change(() => rows);
  return (
    <FoldingSection term="drift" name="drift">
      {sigma.length === 2 &&
        (Object.keys(PARTS) as (keyof DriftParts)[]).map((part) => (
          <SliderField
            key={part}
            name={PARTS[part]}
            label={PARTS[part]}
            value={driftParts(sigma)[part]}
            step={0.1}
            scale={SCALE}
            edit={(value) => change((own) => fromDriftParts({ ...driftParts(own), [part]: value }))}
          />
        ))}
      {sigma.length === 1 ? (
        <ScalarMatrixField name="Growth rate" value={sigma} scale={SCALE} edit={set} />
      ) : (
        <MatrixField label="Drift σ" value={sigma} edit={set} />
      )}
    </FoldingSection>
  );
}
