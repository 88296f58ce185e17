import type { ReactNode } from "react";
import { FIELD_TITLES } from "../../../formats/grading/titles.ts";
import { ROLES, type Request, type Role } from "../../../formats/import/choices.ts";
import type { TablePreview as Preview } from "../../../formats/import/tables/preview.ts";
import { counted } from "../../../problem/input-error.ts";
import { Select } from "../../foundation/controls/Choices.tsx";
import { capitalised } from "../../foundation/text/format.ts";

interface TablePreviewProps {
  readonly table: Preview;
  /** The column roles that the user has set. */
  readonly roles: Request["roles"];
  readonly onChange: (roles: Request["roles"]) => void;
}

const ROLE_LABELS: Partial<Record<Role, string>> = Object.fromEntries(ROLES.map((role) => [role, capitalised(role)]));
const FIELD_LABELS: Partial<Record<Role, string>> = FIELD_TITLES;

/** The first rows of a table, with each column's role above it. */
export function TablePreview({
  table: { columns, rowCount, columnCount },
  roles = {},
  onChange,
}: TablePreviewProps): ReactNode {
  const setRole = (column: number, role: Role): void => {
    // Only one column can be the time, one the weight and one the class.
    const isSole = role === "time" || role === "weight" || role === "class";
    const others = Object.entries(roles).map(([j, had]) => [j, isSole && had === role ? "ignored" : had]);
    onChange({ ...Object.fromEntries(others), [column]: role });
  };
  const roleOf = (j: number): Role => roles[j] ?? columns[j].role;
  const shown = columnCount > columns.length ? `, the first ${columns.length} shown` : "";
  return (
    <div className="table-preview">
      <table aria-label={`The first of ${counted(rowCount, "row")}, in ${counted(columnCount, "column")}${shown}`}>
        <thead>
          <tr>
            {columns.map(({ name, role }, j) => (
              <th key={j} scope="col" data-role={roleOf(j)}>
                <Select<Role>
                  label={`Role of ${name || `column ${j + 1}`}`}
                  options={FIELD_LABELS[role] ? { [role]: FIELD_LABELS[role], ...ROLE_LABELS } : ROLE_LABELS}
                  value={roleOf(j)}
                  onChange={(next) => setRole(j, next)}
                />
                <span title={name}>{name || j + 1}</span>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {columns[0].cells.map((_, row) => (
            <tr key={row}>
              {columns.map(({ cells }, j) => (
                <td key={j} data-role={roleOf(j)}>
                  <span>{cells[row]}</span>
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
