import type { ReactNode } from "react";
import type { Request } from "../../../formats/import/choices.ts";
import type { Offers } from "../../../formats/import/reader.ts";
import { Checkbox, Select } from "../../foundation/controls/Choices.tsx";

interface ReadingChoicesProps {
  readonly offers: Offers;
  readonly choices: Request;
  readonly onChange: (change: Request) => void;
}

/** With another array, sheet or direction, the columns are others. */
const AFRESH: Request = { roles: undefined, where: undefined, columns: undefined };
/** With more columns than this, setting their roles one by one is tedious. */
const MANY_COLUMNS = 8;

/** Which part of the file is read. Each choice appears only if the file leaves it open. */
export function ReadingChoices({
  offers: { table, arrays, sheets },
  choices,
  onChange,
}: ReadingChoicesProps): ReactNode {
  const conditions = (table?.columns ?? []).flatMap(({ name, role, values = [] }, j) =>
    role === "coordinate" || values.length < 2
      ? []
      : values.map((value) => ({
          label: `${name || `column ${j + 1}`} = ${value}`,
          where: { [name || j + 1]: value },
        })),
  );
  const picker = (
    label: string,
    labels: readonly string[],
    chosen: number,
    pick: (n: number) => Request,
    blank?: string,
  ): ReactNode => (
    <label className="import-row">
      {label}
      <Select<string>
        label={label}
        options={Object.fromEntries([...(blank ? [["n-1", blank]] : []), ...labels.map((text, n) => [`n${n}`, text])])}
        value={`n${chosen}`}
        onChange={(key) => onChange(pick(Number(key.slice(1))))}
      />
    </label>
  );
  const chosenCondition = conditions.findIndex(({ where }) => JSON.stringify(where) === JSON.stringify(choices.where));
  const setColumns = (text: string): void => {
    const columns = text
      .split(",")
      .map((entry) => entry.trim())
      .filter(Boolean);
    if (columns.join() !== (choices.columns ?? []).join())
      onChange({ columns: columns.length > 0 ? columns : undefined, roles: undefined });
  };
  if (!table && !arrays && !sheets) return null;
  return (
    <div className="reading-choices">
      {sheets &&
        picker("Sheet", sheets.names, sheets.names.indexOf(choices.sheet ?? sheets.taken), (n) => ({
          ...AFRESH,
          sheet: sheets.names[n],
        }))}
      {arrays &&
        picker(
          "Points",
          arrays.map(({ name, shape }) => `${name} ${shape}`),
          arrays.findIndex(({ name }) => name === choices.array),
          (n) => ({ ...AFRESH, array: arrays[n]?.name }),
          "by their name",
        )}
      {conditions.length > 0 &&
        picker(
          "Only rows with",
          conditions.map(({ label }) => label),
          chosenCondition,
          (n) => ({ where: conditions[n]?.where }),
          "any value",
        )}
      {table && table.columnCount > MANY_COLUMNS && (
        <label className="import-row">
          Only the coordinates
          <span className="field">
            <input
              key={String(choices.columns)}
              defaultValue={choices.columns?.join(", ")}
              placeholder="as in 2:5, or names"
              onBlur={({ target }) => setColumns(target.value)}
              onKeyDown={({ key, currentTarget }) => key === "Enter" && setColumns(currentTarget.value)}
            />
          </span>
        </label>
      )}
      {table?.hasWords && (
        <Checkbox
          label="Drop unreadable rows"
          checked={choices.dropUnreadable ?? false}
          onChange={(dropUnreadable) => onChange({ dropUnreadable })}
        />
      )}
      {(choices.transpose || (table && table.rowCount <= table.columnCount) || (arrays && table)) && (
        <Checkbox
          label="Transpose"
          checked={choices.transpose ?? false}
          onChange={(transpose) => onChange({ ...AFRESH, transpose })}
        />
      )}
    </div>
  );
}
