import type { ReactNode } from "react";
import type { Request } from "../../../formats/import/choices.ts";
import type { Offers } from "../../../formats/import/reader.ts";
import { parseNumber } from "../../../problem/number-text.ts";
import { Checkbox, Select } from "../../foundation/controls/Choices.tsx";

interface ReadingChoicesProps {
  readonly offers: Offers;
  readonly choices: Request;
  readonly onChange: (change: Request) => void;
}

/** Clears the choices about columns. Choosing another array or sheet, or transposing the table, changes the columns. */
const RESET_COLUMNS: Request = { roles: undefined, where: undefined, columns: undefined };
/** With more columns than this, setting their roles one by one is tedious. */
const MANY_COLUMNS = 8;

/** The controls that choose which part of the file is read. Each appears only if the file offers that choice. */
export function ReadingChoices({
  offers: { table, arrays, sheets, stages },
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
  const listField = (
    label: string,
    placeholder: string,
    list: readonly (string | number)[] = [],
    change: (entries?: string[]) => Request,
  ): ReactNode => {
    const submit = (text: string): void => {
      const entries = text
        .split(",")
        .map((entry) => entry.trim())
        .filter(Boolean);
      if (entries.join() !== list.join()) onChange(change(entries.length > 0 ? entries : undefined));
    };
    return (
      <label className="import-row">
        {label}
        <span className="field">
          <input
            key={list.join()}
            defaultValue={list.join(", ")}
            placeholder={placeholder}
            onBlur={({ target }) => submit(target.value)}
            onKeyDown={({ key, currentTarget }) => key === "Enter" && submit(currentTarget.value)}
          />
        </span>
      </label>
    );
  };
  if (!table && !arrays && !sheets) return null;
  return (
    <div className="reading-choices">
      {sheets &&
        picker("Sheet", sheets.names, sheets.names.indexOf(choices.sheet ?? sheets.taken), (n) => ({
          ...RESET_COLUMNS,
          sheet: sheets.names[n],
        }))}
      {arrays &&
        picker(
          "Points",
          arrays.map(({ name, shape }) => `${name} ${shape}`),
          arrays.findIndex(({ name }) => name === choices.array),
          (n) => ({ ...RESET_COLUMNS, array: arrays[n]?.name }),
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
      {table &&
        table.columnCount > MANY_COLUMNS &&
        listField("Only the coordinates", "as in 2:5, or names", choices.columns, (columns) => ({
          columns,
          roles: undefined,
        }))}
      {stages &&
        listField("Times", "as in early=0, late=7", choices.times, (times) => ({
          times: times?.map((entry) => parseNumber(entry) ?? entry),
        }))}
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
          onChange={(transpose) => onChange({ ...RESET_COLUMNS, transpose })}
        />
      )}
    </div>
  );
}
