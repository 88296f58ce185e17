import type { ReactNode } from "react";
import type { Vector } from "../../math/linalg/vector.ts";
import type { Edit } from "../../problem/edits/edit.ts";
import { coordinateName } from "../text/format.ts";
import { NumberField } from "./NumberField.tsx";

interface VectorFieldProps {
  readonly label: string;
  readonly value: Vector;
  /** Gets the function that changes the one coordinate that was typed. */
  readonly edit: (change: (vector: Vector) => Vector) => Edit;
}

export function VectorField({ label, value, edit }: VectorFieldProps): ReactNode {
  return (
    <div className="fields vector">
      {value.map((entry, axis) => (
        <NumberField
          key={axis}
          label={`${label} ${coordinateName(axis, value.length)}`}
          prefix={coordinateName(axis, value.length)}
          value={entry}
          step={0.1}
          edit={(typed) => edit((vector) => vector.with(axis, typed))}
        />
      ))}
    </div>
  );
}
