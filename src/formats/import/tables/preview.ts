/** What the lab shows of a table before it is imported. */

import { range } from "../../../math/linalg/vector.ts";
import { isMissing } from "../../../problem/number-text.ts";
import type { Role } from "../choices.ts";
import { countOf, type PointSets } from "../point-sets.ts";
import { cellText, distinctCells, isUnreadable, rowCountOf, type Column, type Table } from "./table.ts";

export interface ColumnPreview {
  readonly name: string;
  readonly role: Role;
  readonly cells: readonly string[];
  /** The column's distinct values, if there are few enough to offer as a row filter. */
  readonly values?: readonly string[];
}

export interface Scatter {
  /** The first two coordinates of each point. For one-dimensional data, `y` is the time, or else the row number. */
  readonly points: readonly { readonly x: number; readonly y: number; readonly group: number }[];
  readonly axes: readonly [string, string];
  /** The times or labels that each point's `group` indexes. Empty if there are none, or too many to colour. */
  readonly groups: readonly string[];
}

export interface TablePreview {
  readonly rowCount: number;
  readonly columnCount: number;
  readonly columns: readonly ColumnPreview[];
  /** Whether a column in use has unreadable cells among its numbers, such as text or a different decimal mark. */
  readonly hasWords: boolean;
  readonly scatter?: Scatter;
  /** A warning sentence, present if the coordinates have very different spreads. */
  readonly unlikeUnits?: string;
}

const SHOWN = { rows: 4, columns: 100, values: 64, points: 1500, groups: 8, digits: 6 };

const shortText = (column: Column, row: number): string =>
  /^-?\d*\.\d{7,}/.test(cellText(column, row))
    ? String(Number(column.values[row].toPrecision(SHOWN.digits)))
    : cellText(column, row);

export function previewOf(table: Table, roles: readonly Role[]): TablePreview {
  const rowCount = rowCountOf(table);
  const columns = table.slice(0, SHOWN.columns).map((column, j) => {
    const values = distinctCells(column, SHOWN.values);
    const cells = range(Math.min(SHOWN.rows, rowCount)).map((row) => shortText(column, row));
    return {
      name: column.name,
      role: roles[j],
      cells,
      values: values.length < Math.min(SHOWN.values, rowCount / 2) ? values : undefined,
    };
  });
  const used = table.filter((_, j) => ["coordinate", "weight", "time"].includes(roles[j]));
  const hasWords = used.some(
    (column) => column.type !== "text" && column.values.some((_, row) => isUnreadable(column, row)),
  );
  return { rowCount, columnCount: table.length, columns, hasWords };
}

export function scatterOf(
  table: Table,
  roles: readonly Role[],
  { dimension, slices, coordinates }: PointSets,
): Scatter {
  const stride = Math.ceil(countOf(slices) / SHOWN.points);
  const grouping = [
    ...table.filter((_, j) => roles[j] === "time" && slices.length > 1),
    ...table.filter((_, j) => roles[j] === "label"),
  ].find((column) => distinctCells(column, SHOWN.groups + 1).length <= SHOWN.groups);
  const labels = grouping ? slices.flatMap(({ rows }) => Array.from(rows, (row) => cellText(grouping, row))) : [];
  const groups = [...new Set(labels)]
    .filter((label) => !isMissing(label))
    .sort((a, b) => a.localeCompare(b, "en", { numeric: true }));
  const points = slices.flatMap(({ t, x, rows }) =>
    [...rows].flatMap((row, n) => {
      if (row % stride > 0 && rows.length > SHOWN.groups) return [];
      const group = grouping ? groups.indexOf(cellText(grouping, row)) : -1;
      return { x: x[n * dimension], y: dimension > 1 ? x[n * dimension + 1] : (t ?? row + 1), group };
    }),
  );
  const [across, up] = coordinates ?? (dimension > 2 ? ["x1", "x2"] : ["x", "y"]);
  return {
    points: points.slice(0, 2 * SHOWN.points),
    groups,
    axes: [across, dimension > 1 ? up : slices[0].t === undefined ? "row" : "time"],
  };
}
