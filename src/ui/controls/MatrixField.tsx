import type { ReactNode } from "react";
import { range } from "../../math/linalg/vector.ts";
import type { Rows, Vector } from "../../math/model.ts";
import type { Edit } from "../../problem/edits/edit.ts";
import type { MatrixRule } from "../../problem/matrix-rules.ts";
import { Complaint } from "./Complaint.tsx";
import { fieldText } from "./format.ts";
import { useTyping } from "./typing.ts";
import { useNumberDrafts, type Fault } from "./use-number-drafts.ts";

interface MatrixFieldProps {
  readonly label: string;
  readonly value: Rows;
  /** A matrix with a rule is symmetric: typing an entry also types its mirror image. */
  readonly rule?: MatrixRule;
  readonly edit: (rows: Rows) => Edit;
}

export function MatrixField({ label, value, rule, edit }: MatrixFieldProps): ReactNode {
  const size = value.length;
  const toRows = (entries: Vector): Rows => range(size).map((i) => entries.slice(i * size, (i + 1) * size));
  const check = (entries: Vector): Fault | null => {
    const fault = rule?.(toRows(entries));
    return fault ? { message: `${label} ${fault.cause}.`, nearest: fault.nearest.flat() } : null;
  };
  const twinOf = rule && ((index: number) => (index % size) * size + Math.floor(index / size));
  const drafts = useNumberDrafts({ values: value.flat(), check, twinOf, typing: useTyping({ edit }, toRows) });
  const describe = (entries: Vector): string =>
    size > 2
      ? "the nearest valid matrix"
      : `[${toRows(entries)
          .map((row) => row.map((entry) => fieldText(entry, 3)).join(", "))
          .join("; ")}]`;

  return (
    <>
      <div
        className="matrix"
        role="group"
        aria-label={`${label} entries`}
        style={{ gridTemplateColumns: `repeat(${size}, minmax(3rem, 1fr))` }}
      >
        {range(size * size).map((index) => (
          <label key={index} className="field">
            <input
              aria-label={`${label} row ${Math.floor(index / size) + 1}, column ${(index % size) + 1}`}
              {...drafts.inputProps(index)}
            />
          </label>
        ))}
      </div>
      <Complaint drafts={drafts} describe={describe} />
    </>
  );
}
