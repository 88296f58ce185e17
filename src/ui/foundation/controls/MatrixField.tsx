import { useState, type ClipboardEvent, type ReactNode } from "react";
import { parseMatrixText } from "../../../formats/import/matrix-text.ts";
import { Matrix } from "../../../math/linalg/matrix.ts";
import { range, type Rows, type Vector } from "../../../math/linalg/vector.ts";
import type { Edit } from "../../../problem/edits/edit.ts";
import { messageOf } from "../../../problem/input-error.ts";
import { parseNumber } from "../../../problem/number-text.ts";
import { findAsymmetry, type MatrixRule } from "../../../problem/schema/matrix-rules.ts";
import { fieldText } from "../text/format.ts";
import { ValidationMessage } from "./ErrorMessage.tsx";
import { HeatMap } from "./HeatMap.tsx";
import { Row } from "./Row.tsx";
import { useEditSession } from "./use-edit-session.ts";
import { useNumberDrafts, type Fault } from "./use-number-drafts.ts";

interface MatrixFieldProps {
  readonly label: string;
  readonly value: Rows;
  /**
   * A check that the matrix must pass. It also makes the matrix symmetric: typing entry (i, j) sets entry (j, i) too.
   */
  readonly rule?: MatrixRule;
  readonly edit: (rows: Rows) => Edit;
}

/**
 * Edits a square matrix. Up to 2 × 2, every entry has a field. A larger matrix is shown as a heat map, with one field
 * for the selected entry. In both forms the user can paste a whole matrix.
 */
export function MatrixField({ label, value, rule, edit }: MatrixFieldProps): ReactNode {
  const size = value.length;
  const [chosen, setChosen] = useState(0);
  const [pasteFault, setPasteFault] = useState<Fault | null>(null);
  const toRows = (entries: Vector): Rows => range(size).map((i) => entries.slice(i * size, (i + 1) * size));
  const check = (entries: Vector): Fault | null => {
    const fault = rule?.(toRows(entries));
    return fault ? { message: `${label} ${fault.cause}.`, nearest: fault.nearest.flat() } : null;
  };
  const mirrorIndexOf = rule && ((index: number) => (index % size) * size + Math.floor(index / size));
  const drafts = useNumberDrafts({
    values: value.flat(),
    check,
    mirrorIndexOf,
    session: useEditSession({ edit }, toRows),
  });
  const accept = (entries: Vector): void => {
    setPasteFault(null);
    drafts.accept(entries);
  };

  const paste = (event: ClipboardEvent): void => {
    const text = event.clipboardData.getData("text/plain");
    if (parseNumber(text) !== null) return;
    event.preventDefault();
    event.stopPropagation();
    try {
      const rows = parseMatrixText(text, size);
      const entries = rule ? Matrix.fromRows(rows).symmetrised().toList() : rows.flat();
      const asymmetry = rule &&
        findAsymmetry(rows) && {
          message: `${label} must be symmetric, and the pasted matrix is not.`,
          nearest: check(entries)?.nearest ?? entries,
        };
      const fault = asymmetry ?? check(entries);
      if (fault) setPasteFault(fault);
      else accept(entries);
    } catch (error) {
      setPasteFault({ message: messageOf(error) });
    }
  };

  const describe = (entries: Vector): string =>
    size > 2
      ? "the nearest valid matrix"
      : `[${toRows(entries)
          .map((row) => row.map((entry) => fieldText(entry, 3)).join(", "))
          .join("; ")}]`;
  const entry = (index: number, prefixed = false): ReactNode => {
    const place = [Math.floor(index / size) + 1, (index % size) + 1];
    return (
      <label key={index} className="field">
        {prefixed && (
          <span aria-hidden>
            row {place[0]}, column {place[1]}
          </span>
        )}
        <input aria-label={`${label} row ${place[0]}, column ${place[1]}`} {...drafts.inputProps(index)} />
      </label>
    );
  };
  const index = Math.min(chosen, size * size - 1);

  return (
    <div className="matrix-field" role="group" aria-label={`${label} entries`} onPaste={paste}>
      {size > 2 && <HeatMap label={label} rows={value} chosen={index} onChoose={setChosen} />}
      <Row term="entries">
        {size > 2 ? (
          entry(index, true)
        ) : (
          <div className="matrix" style={{ gridTemplateColumns: `repeat(${size}, 1fr)` }}>
            {range(size * size).map((i) => entry(i))}
          </div>
        )}
      </Row>
      <ValidationMessage
        drafts={pasteFault ? { fault: pasteFault, accept, discard: () => setPasteFault(null) } : drafts}
        describe={describe}
      />
    </div>
  );
}
