/** Reads a mixture from a table with one row per component and columns such as weight, mean_x, std_x or cov_xy. */

import { range } from "../../../math/linalg/vector.ts";
import type { Fields } from "../../../problem/schema/fields.ts";
import { plainName } from "../tables/names.ts";
import { cellText, rowCountOf, type Column, type Table } from "../tables/table.ts";
import { MEANS, WIDTHS } from "./read-mixture.ts";
import { WEIGHTS } from "./weights.ts";

/** Converts the table's columns to the arrays of a mixture. Returns undefined if the table is not a mixture. */
export function mixtureFieldsOf(table: Table): Fields | undefined {
  const stemOf = ({ name }: Column): string =>
    plainName(name.replace(/(?<!sigma)[\s_.[(-]*(\d+([_,]\d+)?|(?<=[_. ])[xyz]{1,2})[\])]?$/i, ""));
  const among = (names: readonly string[]): Table =>
    table.filter((column) => names.some((name) => plainName(name) === stemOf(column)));
  const [weights, means, widths] = [WEIGHTS, MEANS, WIDTHS.flatMap(({ names }) => names)].map(among);
  const others = table.filter(
    (column, j) => j > 0 && column.type === "numbers" && ![...weights, ...means, ...widths].includes(column),
  );
  if (weights.length !== 1 || means.length === 0 || widths.length === 0 || others.length > 0) return undefined;
  for (const { question } of table) if (question) throw question;

  const rows = range(rowCountOf(table)).filter((row) => table.some((column) => cellText(column, row) !== ""));
  const entriesOf = (columns: Table, row: number): unknown[] =>
    columns.map((column) => (Number.isNaN(column.values[row]) ? cellText(column, row) : column.values[row]));
  const d = means.length;
  // The columns list a covariance matrix row by row: either every entry, or only the upper triangle with the diagonal.
  const placeOf = (i: number, j: number): number =>
    widths.length === d * d ? i * d + j : i > j ? placeOf(j, i) : i * d + j - (i * (i + 1)) / 2;
  const isMatrix = d > 1 && [d * d, (d * (d + 1)) / 2].includes(widths.length);
  const widthsOf = (entries: unknown[]): unknown =>
    isMatrix ? range(d).map((i) => range(d).map((j) => entries[placeOf(i, j)])) : entries;
  return {
    weights: rows.map((row) => entriesOf(weights, row)),
    means: rows.map((row) => entriesOf(means, row)),
    [stemOf(widths[0])]: rows.map((row) => widthsOf(entriesOf(widths, row))),
    ...(d > 1 && widths.length === d && { covariance_type: "diag" }),
  };
}
