/** Readers of tables, from Excel workbooks and from delimited text such as CSV. */

import { range } from "../../../math/linalg/vector.ts";
import { InputError, listed, quoted } from "../../../problem/input-error.ts";
import { Notes } from "../../../problem/schema/notes.ts";
import { NamedArrays } from "../arrays/named-arrays.ts";
import { adviceOn } from "../choices.ts";
import type { Contents } from "../contents.ts";
import { mixtureFieldsOf } from "../mixtures/of-table.ts";
import { readMixture } from "../mixtures/read-mixture.ts";
import type { PointSets } from "../point-sets.ts";
import type { InputFile, Reader, Workbook } from "../reader.ts";
import { unlikeUnitsOf } from "../standardise.ts";
import { readDelimited } from "../tables/layout.ts";
import { namesTime, saysRowNames } from "../tables/names.ts";
import { pointsOf } from "../tables/points.ts";
import { previewOf, scatterOf } from "../tables/preview.ts";
import { rolesOf } from "../tables/roles.ts";
import { cellText, joined, rowCountOf, type Cells, type Table } from "../tables/table.ts";
import { timesInNames } from "../tables/times.ts";
import { typed } from "../tables/types.ts";

/** Assigns a role to each column of the table, and reads the points according to those roles. */
export function readPoints(table: Table, { request, notes, offers }: InputFile): Contents & PointSets {
  if (rowCountOf(table) === 0) throw new InputError([], "has no rows", "Add one row for each point");
  const roles = rolesOf(table, request, notes);
  if (request.inLab) offers.table = previewOf(table, roles);
  if (request.inLab) offers.stages = roles.some((role, j) => role === "time" && table[j].type === "text");
  const points = pointsOf(table, roles, request, notes);
  if (offers.table)
    offers.table = { ...offers.table, scatter: scatterOf(table, roles, points), unlikeUnits: unlikeUnitsOf(points) };
  return { kind: "points", ...points };
}

export function readTable(cells: Cells, file: InputFile): Contents {
  const { request } = file;
  const table = typed(request.transpose && cells.length > 0 ? transposed(cells) : cells, request);
  const fields = request.columns || request.roles ? undefined : mixtureFieldsOf(table);
  return fields ? { kind: "mixture", ...readMixture(new NamedArrays(fields), file, false) } : readPoints(table, file);
}

/** Turns rows into columns. If the first column holds text or row names, it supplies the new columns' names. */
function transposed(table: Cells): Cells {
  const names =
    typed(table.slice(0, 1), {})[0].type !== "numbers" || saysRowNames(table[0].name) ? table[0] : undefined;
  const body = table.slice(names ? 1 : 0);
  return range(rowCountOf(table)).map((row) => ({
    name: names ? cellText(names, row) : "",
    cells: body.map(({ cells }) => cells[row]),
    placeOf: (j) => body[j].placeOf(row),
  }));
}

/** Delimited text has no signature, so this reader accepts every file that no other reader recognised. */
export const tableReader: Reader = {
  name: "a table",
  recognises: () => true,
  read: (file) => readTable(readDelimited(file.text, file.notes), file),
};

export const workbookReader: Reader = {
  name: "an unpacked workbook",
  recognises: ({ workbook }) => workbook !== undefined,
  read(file) {
    const { workbook, request, notes, offers } = file;
    const sheets = workbook?.sheets.filter(({ text }) => text.trim()) ?? [];
    const visible = sheets.filter(({ isHidden }) => !isHidden || sheets.every((other) => other.isHidden));
    const names = sheets.map(({ name }) => name);
    const course = request.sheet === undefined ? tableOfTimedSheets(visible, notes) : undefined;
    if (course) return readPoints(typed(course, request), file);
    // The first sheet often holds only explanations. So use the first sheet that has at least a tenth as many numbers
    // as the fullest sheet.
    const numberCounts = visible.map(({ text }) => text.match(/(^|\t)-?[\d.]+(e[+-]?\d+)?(?=\t|$)/gim)?.length ?? 0);
    const sheet =
      request.sheet === undefined
        ? visible[numberCounts.findIndex((count) => 10 * count >= Math.max(...numberCounts))]
        : (sheets.find(({ name }) => name.toLowerCase() === request.sheet?.toLowerCase()) ??
          sheets[Number(request.sheet) - 1]);
    if (names.length === 0)
      throw new InputError([], "is a workbook with nothing in it", "Check that it is the right file");
    if (!sheet)
      throw new InputError(
        [],
        `has no sheet ${quoted(request.sheet ?? "")}`,
        `Give ${listed(names.map(quoted), "or")}`,
      );
    if (names.length > 1) offers.sheets = { names, taken: sheet.name };
    if (names.length > 1 && request.sheet === undefined)
      notes.say(
        `The sheet ${quoted(sheet.name)} was read. The workbook has the sheets ${listed(names.map(quoted))}. ${adviceOn("sheet", request)}.`,
      );
    return readTable(readDelimited(sheet.text, notes, "\t"), file);
  },
};

/** Joins sheets into one time course if they are named like "Day 2" and "Day 7" and have the same columns. */
function tableOfTimedSheets(sheets: Workbook["sheets"], notes: Notes): Cells | undefined {
  const names = sheets.map(({ name }) => name);

  if (sheets.length < 2 || !names.every(namesTime) || !timesInNames(names)) return undefined;
  const parts = sheets.map(({ name, text }) => ({ label: name, table: readDelimited(text, new Notes(), "\t") }));
  const headers = new Set(parts.map(({ table }) => table.map(({ name }) => name).join("\t")));
  if (headers.size > 1) return undefined;
  notes.say(
    `The sheets ${listed(names.map(quoted))} were joined into one table, with their names in the column "sheet time".`,
  );
  return joined(parts, "sheet time");
}
