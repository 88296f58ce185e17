import type { ReactNode } from "react";
import { clamp, type Vector } from "../../../math/linalg/vector.ts";
import type { Edit } from "../../../problem/edits/edit.ts";
import { useProblem, useTimeScale } from "../state/document.ts";
import { coordinateName, fieldText } from "../text/format.ts";
import type { Notation } from "../text/time-scale.ts";
import { ValidationMessage } from "./ErrorMessage.tsx";
import { useEditSession, type Binding } from "./use-edit-session.ts";
import { useNumberDrafts, type Fault } from "./use-number-drafts.ts";

interface Bounds {
  readonly min?: number;
  readonly max?: number;
  readonly whole?: boolean;
  readonly notation?: Notation;
}

type NumberFieldProps = Bounds &
  Binding<number> & {
    /** The accessible name, which also begins any error message. */
    readonly label: string;
    /** Shown inside the field, before the number. */
    readonly prefix?: string;
    readonly value: number;
    readonly step?: number;
  };

/** The least value for a quantity that must be positive. */
export const TINY = 1e-9;

function boundsFault(
  label: string,
  value: number,
  { min = -Infinity, max = Infinity, whole, notation }: Bounds,
): Fault | null {
  const nearest = clamp(whole ? Math.round(value) : value, min, max);
  if (nearest === value) return null;
  const rule = value < min ? "at least" : value > max ? "at most" : undefined;
  return {
    message: `${label} must be ${rule ? `${rule} ${textOf(nearest, { whole, notation })}` : "a whole number"}.`,
    nearest: [nearest],
  };
}

const textOf = (value: number, { whole, notation }: Bounds): string =>
  (notation?.format ?? (whole ? String : fieldText))(value);

export function NumberField(props: NumberFieldProps): ReactNode {
  const { label, prefix, value, whole, notation, step = whole ? 1 : undefined } = props;
  const session = useEditSession(props, ([typed]: Vector) => typed);
  const drafts = useNumberDrafts({
    values: [value],
    step,
    notation,
    session,
    check: ([typed]) => boundsFault(label, typed, props),
  });
  return (
    <>
      <label className="field">
        {prefix && <span aria-hidden>{prefix}</span>}
        <input aria-label={label} {...drafts.inputProps(0)} />
      </label>
      <ValidationMessage drafts={drafts} describe={([nearest]) => textOf(nearest, props)} />
    </>
  );
}

interface VectorFieldProps {
  readonly label: string;
  readonly value: Vector;
  /**
   * Makes the edit. It is given a function that sets the typed coordinate in a vector, and leaves the others unchanged.
   */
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

/** A field for a whole number, which is at least 1 unless `min` says otherwise. */
export const CountField = (props: NumberFieldProps): ReactNode => <NumberField whole min={1} {...props} />;

/**
 * A field whose value is in the bridge's time. It is shown and typed in the units of the user's data, if there are any.
 */
export function TimeField(props: NumberFieldProps): ReactNode {
  const scale = useTimeScale();
  const hasClock = useProblem(({ dataUnits }) => dataUnits?.time !== undefined);
  const prefix = props.prefix?.replace(/\b(time )?t$/, (usual) => (hasClock ? scale.name : usual));
  return (
    <NumberField {...props} prefix={prefix === "date" ? undefined : prefix} notation={hasClock ? scale : undefined} />
  );
}
