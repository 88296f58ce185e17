import { counted, listed } from "../../../problem/input-error.ts";
import type { Notes } from "../../../problem/schema/notes.ts";
import { adviceOn, isForImport, type Request, type Role } from "../choices.ts";
import { saysWeight, TIME_NAMES, saysClass } from "./names.ts";
import { distinctCells, FEW_VALUES, isText, rowCountOf, titleOf, type Table } from "./table.ts";

/** Says what was assumed of the columns. `open` lists those that have a role which the user did not choose. */
export function noteRoles(table: Table, open: (role: Role) => number[], request: Request, notes: Notes): void {
  const titles = (columns: readonly number[]): string =>
    `${columns.length === 1 ? "column" : "columns"} ${listed(columns.map((j) => titleOf(table, j)))}`;
  const say = (columns: readonly number[], sentence: (title: string) => string): void => {
    if (columns.length > 0) notes.say(sentence(titles(columns)));
  };
  const isIndexOfOurs = (j: number): boolean => /^particle$/i.test(table[j].name);
  say(
    open("index").filter((j) => !isIndexOfOurs(j)),
    (title) => `Left out ${title}, as an index.`,
  );
  const labels = open("label");
  const ignored = open("ignored");
  const isNumbers = (j: number): boolean => !isText(table[j]) && table[j].values.some((value) => !Number.isNaN(value));
  say(
    [...labels, ...ignored].filter((j) => !isNumbers(j)).sort((a, b) => a - b),
    (title) => `Left out ${title}, as text or empty.`,
  );
  say(ignored.filter(isNumbers), (title) => `Left out ${title}.`);
  say(
    labels.filter(isNumbers),
    (title) => `Left out ${title}, as a label of few values. ${adviceOn("time", request)}.`,
  );
  say(
    open("time").filter((j) => !TIME_NAMES.includes(table[j].name.toLowerCase())),
    (title) => `Took ${title} for the time.`,
  );
  say(open("class"), (title) => `Took ${title} for the classes.`);
  say(
    open("weight"),
    (title) =>
      `Took ${title} for how much each point counts. If it is a coordinate, say so. ${adviceOn("columns", request)}.`,
  );
  if (!isForImport(request)) return;
  say(
    labels.filter((j) => distinctCells(table[j], 1).length > 1 && !request.where && !request.inLab),
    (title) =>
      `The groups of ${title} were pooled. ${adviceOn("where", request)}.${request.isForModel ? ` ${adviceOn("classes", request)}.` : ""}`,
  );

  say(
    labels.filter((j) => request.inLab && saysClass(table[j].name)),
    (title) => `The groups of ${title} are fitted together. For guidance in a diffusion model, set its role to Class.`,
  );

  const rows = rowCountOf(table);
  const valueCount = (j: number): number => distinctCells(table[j], FEW_VALUES + 1).length;
  const coordinates = open("coordinate");
  const kept = (title: string, what: string): string =>
    `Kept ${title} among the coordinates, though ${what}. ${adviceOn("columns", request)}.`;
  say(
    coordinates.filter((j) => valueCount(j) === 1 && rows > 2),
    (title) => kept(title, "constant"),
  );
  for (const j of coordinates) {
    const code = missingCodeIn(table[j].values);
    if (code)
      say([j], (title) => `Kept the value ${code} in ${title}. If it marks a missing value, leave those cells empty.`);
  }
  const few = coordinates.filter((j) => valueCount(j) > 1 && valueCount(j) <= Math.min(FEW_VALUES, rows / 3));
  const grouped = coordinates.filter((j) => valueCount(j) > FEW_VALUES && isInBlocks(table[j].values));
  say(grouped, (title) => kept(title, "whole numbers in blocks of rows may only number groups"));
  const howFew = few.length === 1 ? `it has only ${counted(valueCount(few[0]), "value")}` : "they have few values";
  say(few, (title) => kept(title, howFew) + (request.inLab ? "" : ` ${adviceOn("time", request)}.`));
  say(
    coordinates.filter((j) => saysWeight(table[j].name) && table[j].name.length > 1),
    (title) => `Kept ${title} among the coordinates. ${adviceOn("weight", request)}.`,
  );
}

/** A number such as −999 that lies far from all the others. */
function missingCodeIn(values: Float64Array): number | undefined {
  const code = [-99, -999, -9999, 999, 9999, -99_999].find((each) => values.includes(each)) ?? 0;
  return values.some((value) => value !== code && 3 * Math.abs(value) > Math.abs(code)) ? undefined : code;
}

/** Whole numbers, each of which fills one block of several rows. */
function isInBlocks(values: Float64Array): boolean {
  if (!values.every(Number.isInteger)) return false;
  const firsts = values.filter((value, row) => value !== values[row - 1]);
  return 3 * firsts.length <= values.length && new Set(firsts).size === firsts.length;
}
