import type { ReactNode } from "react";
import { driftParts, fromDriftParts, type DriftParts } from "../../math/linalg/drift-parts.ts";
import type { Interval, Rows } from "../../math/model.ts";
import type { Edit } from "../../problem/edits/edit.ts";
import { Dial } from "../controls/Dial.tsx";
import { MatrixField } from "../controls/MatrixField.tsx";
import { Section } from "../controls/Row.tsx";
import { linearTravel } from "../controls/Slider.tsx";

const PARTS: Record<keyof DriftParts, string> = {
  rotation: "Rotation",
  contraction: "Contraction",
  axialShear: "Shear +",
  diagonalShear: "Shear ×",
};

interface DriftEditorProps {
  readonly sigma: Rows;
  readonly change: (to: (interval: Interval) => Partial<Interval>) => Edit;
}

export function DriftEditor({ sigma, change }: DriftEditorProps): ReactNode {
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
            edit={(value) =>
              change((interval) => ({ sigma: fromDriftParts({ ...driftParts(interval.sigma), [part]: value }) }))
            }
          />
        ))}
      <MatrixField label="Drift σ" value={sigma} edit={(rows) => change(() => ({ sigma: rows }))} />
    </Section>
  );
}
