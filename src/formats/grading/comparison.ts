/** The grades of several submissions as one table, with a row for each, as text, CSV or LaTeX. */

import { FIELDS, type FieldName } from "../../math/checks/field-errors.ts";
import { largest, sum } from "../../math/linalg/vector.ts";
import { byTime } from "../import/point-sets.ts";
import { formatCsv, type Cell } from "../text/csv.ts";
import { coverageLines } from "./coverage.ts";
import { samplesVerdictOf, type Grade } from "./grade.ts";
import { FIELD_TITLES } from "./titles.ts";

export interface NamedGrades {
  readonly name: string;
  readonly grades: readonly Grade[];
}

interface Column {
  /** The column's heading in CSV output. */
  readonly key: string;
  readonly title: string;
  cellOf(grades: readonly Grade[]): Cell | undefined;
  /**
   * If set, the column is shown only when some submission has a nonzero error in it. Otherwise a file of exact answers,
   * which contains every field, would add many columns of zeros.
   */
  readonly needsError?: boolean;
  readonly isWhole?: boolean;
}

/** An error below this is only rounding, and shows as 0. */
const ROUNDING = 1e-9;

const verdictText = (passes?: boolean): string | undefined =>
  passes === undefined ? undefined : passes ? "pass" : "fail";
const couplingIn = (grades: readonly Grade[]): Grade["coupling"] => grades.find(({ coupling }) => coupling)?.coupling;
const verdictsIn = (grades: readonly Grade[]): NonNullable<Grade["samples"]>[] =>
  byTime(grades).flatMap((grade) => samplesVerdictOf(grade) ?? []);

const lastSamplesIn = (grades: readonly Grade[]): Grade | undefined => byTime(grades).findLast(samplesVerdictOf);

function meanError(grades: readonly Grade[], name: FieldName): number | undefined {
  const errors = grades.flatMap((grade) => grade[name]?.relativeL2 ?? []);
  return errors.length > 0 ? sum(errors) / errors.length : undefined;
}

const COLUMNS: readonly Column[] = [
  {
    key: "marginals",
    title: "Marginals",
    cellOf(grades) {
      const verdicts = verdictsIn(grades);
      return verdictText(verdicts.length > 0 ? verdicts.every(({ withinNoise }) => withinNoise) : undefined);
    },
  },
  { key: "pairing", title: "Pairing", cellOf: (grades) => verdictText(couplingIn(grades)?.withinNoise) },
  { key: "count", title: "Samples", cellOf: (grades) => lastSamplesIn(grades)?.count, isWhole: true },
  { key: "uvp", title: "BW-UVP, %", cellOf: (grades) => verdictsIn(grades).at(-1)?.unexplainedVariance?.error },
  {
    key: "uvpIfPerfect",
    title: "(perfect)",
    cellOf: (grades) => verdictsIn(grades).at(-1)?.unexplainedVariance?.typical,
  },
  { key: "crossCovariance", title: "Cross-cov.", cellOf: (grades) => couplingIn(grades)?.crossCovariance?.error },
  { key: "conditionalUvp", title: "cBW-UVP, %", cellOf: (grades) => couplingIn(grades)?.conditionalUvp?.error },
  {
    key: "conditionalUvpIfPerfect",
    title: "(perfect)",
    cellOf: (grades) => couplingIn(grades)?.conditionalUvp?.typical,
  },
  {
    key: "driftKl",
    title: "Drift KL",
    cellOf: (grades) => grades.find(({ driftKlIntegral }) => driftKlIntegral !== undefined)?.driftKlIntegral,
  },
  ...FIELDS.map((name): Column => ({
    key: `${name}RelativeL2`,
    title: `${FIELD_TITLES[name]} error`,
    cellOf: (grades) => meanError(grades, name),
    needsError: name !== "control",
  })),
];

/** Returns the columns in which some submission has a value, and one row per submission: its name, then its values. */
function cellsOf(submissions: readonly NamedGrades[]): { columns: Column[]; rows: Cell[][] } {
  const columns = COLUMNS.filter(({ cellOf, needsError }) =>
    submissions.some(({ grades }) => (needsError ? Number(cellOf(grades)) >= ROUNDING : cellOf(grades) !== undefined)),
  );
  return {
    columns,
    rows: submissions.map(({ name, grades }) => [name, ...columns.map(({ cellOf }) => cellOf(grades) ?? null)]),
  };
}

/** Three significant digits. */
function numberText(value: number): string {
  if (value < ROUNDING) return "0";
  return value < 999.5
    ? value.toFixed(Math.max(2 - Math.floor(Math.log10(Number(value.toPrecision(3)))), 0))
    : value.toFixed(0);
}

/** Returns the heading row and the data rows as text, padded so that the columns line up. */
function alignedRows(
  submissions: readonly NamedGrades[],
  escape: (text: string) => string,
  missing: string,
): string[][] {
  const { columns, rows } = cellsOf(submissions);
  const texts = [["Submission", ...columns.map(({ title }) => title)], ...rows].map((row) =>
    row.map((cell, j) => {
      if (cell === null) return missing;
      return typeof cell === "number" && !columns[j - 1].isWhole ? numberText(cell) : escape(String(cell));
    }),
  );
  const widths = texts[0].map((_, j) => largest(texts.map((row) => row[j].length)));
  return texts.map((row) => row.map((text, j) => (j === 0 ? text.padEnd(widths[j]) : text.padStart(widths[j]))));
}

const LATEX_NAMES: Partial<Record<string, string>> = {
  "\\": "textbackslash",
  "~": "textasciitilde",
  "^": "textasciicircum",
  "<": "textless",
  ">": "textgreater",
  "|": "textbar",
};

/**
 * Escapes text for LaTeX. A leading [ or * is put in braces, or LaTeX would read it as an argument of the `\\` that
 * ends the previous row.
 */
const escapeLatex = (text: string): string =>
  text
    .replace(/[\\~^<>|&%$#_{}]/g, (mark) => (LATEX_NAMES[mark] ? `\\${LATEX_NAMES[mark]}{}` : `\\${mark}`))
    .replace(/^[[*]/, "{$&}")
    .replace(/\s+/g, " ");

/** The function that formats the table in each format. `heading` says what was graded, and CSV leaves it out. */
export const TABLE_FORMATS = {
  text: (submissions, heading) =>
    `${[heading, ...alignedRows(submissions, (text) => text, "-").map((row) => row.join("  "))].join("\n")}\n`,
  csv(submissions) {
    const { columns, rows } = cellsOf(submissions);
    return formatCsv([["submission", ...columns.map(({ key }) => key)], ...rows]);
  },
  latex(submissions, heading) {
    const [headings, ...rows] = alignedRows(submissions, escapeLatex, "--");
    const lineOf = (row: readonly string[]): string => `${row.join(" & ")} \\\\`;
    const opening = `\\begin{tabular}{l${"r".repeat(headings.length - 1)}}`;
    return `${[`% ${heading.replace(/\s+/g, " ")}`, opening, "\\hline", lineOf(headings), "\\hline", ...rows.map(lineOf), "\\hline", "\\end{tabular}"].join("\n")}\n`;
  },
} satisfies Record<string, (submissions: readonly NamedGrades[], heading: string) => string>;

export type TableFormat = keyof typeof TABLE_FORMATS;

/**
 * The footnotes of the table: each submission's first hint, and what was and was not checked. A footnote that applies
 * to only some submissions starts with their names.
 */
export function footnotesOf(submissions: readonly NamedGrades[]): string[] {
  const owners = new Map<string, string[]>();
  for (const { name, grades } of submissions) {
    const hints = grades.flatMap((grade) =>
      [grade.samples, ...FIELDS.map((field) => grade[field])].flatMap((part) => part?.hint ?? []),
    );
    for (const line of [...hints.slice(0, 1), ...coverageLines(grades)])
      owners.set(line, [...(owners.get(line) ?? []), name]);
  }
  return [...owners].map(([line, names]) =>
    names.length < submissions.length ? `${names.join(", ")}: ${line}` : line,
  );
}
