import { counted, listed } from "../../../problem/input-error.ts";
import type { Notes } from "../../../problem/schema/notes.ts";
import { adviceOn, isForImport, type Request, type Role } from "../choices.ts";
import { saysWeight, TIME_NAMES, saysClass } from "./names.ts";
import { distinctCells, FEW_VALUES, isText, rowCountOf, titleOf, type Table } from "./table.ts";

/**
 * Adds notes on the roles that were guessed for columns. `inferred(role)` lists the columns that were given that role
 * automatically.
 */
export function noteRoles(table: Table, inferred: (role: Role) => number[], request: Request, notes: Notes): void {
  const titles = (columns: readonly number[]): string =>
    `${columns.length === 1 ? "column" : "columns"} ${listed(columns.map((j) => titleOf(table, j)))}`;
  const say = (columns: readonly number[], sentence: (title: string, was: string) => string): void => {
    if (columns.length === 0) return;
    const text = sentence(titles(columns), columns.length === 1 ? "was" : "were");
    notes.say(text[0].toUpperCase() + text.slice(1));
  };
  const isParticleIndex = (j: number): boolean => /^particle$/i.test(table[j].name);
  say(
    inferred("index").filter((j) => !isParticleIndex(j)),
    (title, was) => `${title} ${was} read as an index and left out.`,
  );
  const labels = inferred("label");
  const ignored = inferred("ignored");
  const isNumbers = (j: number): boolean => !isText(table[j]) && table[j].values.some((value) => !Number.isNaN(value));
  say(
    [...labels, ...ignored].filter((j) => !isNumbers(j)).sort((a, b) => a - b),
    (title, was) => `${title} ${was} left out, because the cells are text or empty.`,
  );
  say(ignored.filter(isNumbers), (title, was) => `${title} ${was} left out.`);
  say(
    labels.filter(isNumbers),
    (title, was) => `${title} ${was} read as group labels and left out. ${adviceOn("time", request)}.`,
  );
  say(
    inferred("time").filter((j) => !TIME_NAMES.includes(table[j].name.toLowerCase())),
    (title, was) => `${title} ${was} read as the time.`,
  );
  say(inferred("class"), (title, was) => `${title} ${was} read as the classes.`);
  say(
    inferred("weight"),
    (title, was) =>
      `${title} ${was} read as the weight of each point, and not as a coordinate. ${adviceOn("columns", request)}.`,
  );
  if (!isForImport(request)) return;
  say(
    labels.filter((j) => distinctCells(table[j], 1).length > 1 && !request.where && !request.inLab),
    (title) =>
      `The rows of all groups in ${title} were used together. ${adviceOn("where", request)}.${request.isForModel ? ` ${adviceOn("classes", request)}.` : ""}`,
  );

  say(
    labels.filter((j) => request.inLab && saysClass(table[j].name)),
    (title) => `The groups of ${title} are fitted together. For guidance in a diffusion model, set its role to Class.`,
  );

  const rows = rowCountOf(table);
  const valueCount = (j: number): number => distinctCells(table[j], FEW_VALUES + 1).length;
  const coordinates = inferred("coordinate");
  const kept = (title: string, was: string, doubt: string): string =>
    `${title} ${was} kept among the coordinates, although ${doubt}. ${adviceOn("columns", request)}.`;
  say(
    coordinates.filter((j) => valueCount(j) === 1 && rows > 2),
    (title, was) => kept(title, was, "every row has the same value"),
  );
  for (const j of coordinates) {
    const code = missingCodeIn(table[j].values);
    if (code)
      say(
        [j],
        (title) =>
          `The value ${code} in ${title} was kept as a number. If it marks a missing value, leave those cells empty.`,
      );
  }
  const few = coordinates.filter((j) => valueCount(j) > 1 && valueCount(j) <= Math.min(FEW_VALUES, rows / 3));
  const grouped = coordinates.filter((j) => valueCount(j) > FEW_VALUES && isInBlocks(table[j].values));
  say(grouped, (title, was) => kept(title, was, "the values look like group numbers"));
  const howFew = few.length === 1 ? `it has only ${counted(valueCount(few[0]), "value")}` : "they have few values";
  say(few, (title, was) => kept(title, was, howFew) + (request.inLab ? "" : ` ${adviceOn("time", request)}.`));
  say(
    coordinates.filter((j) => saysWeight(table[j].name) && table[j].name.length > 1),
    (title, was) => `${title} ${was} kept among the coordinates. ${adviceOn("weight", request)}.`,
  );
}

/** Finds a value such as −999 that lies far from all the others, and so may be a placeholder for missing data. */
function missingCodeIn(values: Float64Array): number | undefined {
  const code = [-99, -999, -9999, 999, 9999, -99_999].find((each) => values.includes(each)) ?? 0;
  return values.some((value) => value !== code && 3 * Math.abs(value) > Math.abs(code)) ? undefined : code;
}

/** Whether the values look like group numbers: integers that each fill one block of several consecutive rows. */
function isInBlocks(values: Float64Array): boolean {
  if (!values.every(Number.isInteger)) return false;
  const firsts = values.filter((value, row) => value !== values[row - 1]);
  return 3 * firsts.length <= values.length && new Set(firsts).size === firsts.length;
}
