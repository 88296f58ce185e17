import type { ReactNode } from "react";
import { driftParts, fromDriftParts, type DriftParts } from "../../math/linalg/drift-parts.ts";
import type { Rows } from "../../math/linalg/vector.ts";
import type { Edit } from "../../problem/edits/edit.ts";
import { Dial } from "../controls/Dial.tsx";
import { MatrixField } from "../controls/MatrixField.tsx";
import { Section } from "../controls/Row.tsx";
import { linearTravel } from "../controls/Slider.tsx";
import { LineDial } from "./ShapeDials.tsx";
import { useSelectedSetting } from "./use-selected-setting.ts";

const PARTS: Record<keyof DriftParts, string> = {
  rotation: "Rotation",
  contraction: "Contraction",
  axialShear: "Shear +",
  diagonalShear: "Shear ×",
};
const TRAVEL = linearTravel(-6, 6);

export function DriftEditor(): ReactNode {
  const [sigma, change] = useSelectedSetting("sigma");
  const set = (rows: Rows): Edit => change(() => rows);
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
            travel={TRAVEL}
            edit={(value) => change((own) => fromDriftParts({ ...driftParts(own), [part]: value }))}
          />
        ))}
      {sigma.length === 1 ? (
        <LineDial name="Growth rate" value={sigma} travel={TRAVEL} edit={set} />
      ) : (
        <MatrixField label="Drift σ" value={sigma} edit={set} />
      )}
    </Section>
  );
}
